using GridApi.Core.Errors;
using Npgsql;

namespace GridApi.Postgres.Connections;

/// <summary>
/// Keeps connections in UTF-8, which cells are read in and values are sent in. PostgreSQL converts to and from the database's encoding.
/// </summary>
internal static class ClientEncoding
{
    private const string Utf8 = "UTF8";

    public static bool IsUtf8(string name) => name.ToUpperInvariant() is Utf8 or "UTF-8" or "UNICODE";

    /// <summary>This also overrides PGCLIENTENCODING, <c>options</c>, and the settings of the role and the database.</summary>
    public static void Force(NpgsqlConnectionStringBuilder settings)
    {
        settings.ClientEncoding = Utf8;
        settings.Encoding = Utf8;
    }

    /// <summary>Rejects an application's connection that would garble text. The application may change its encoding at any time.</summary>
    /// <param name="connection">The open connection.</param>
    /// <param name="driverEncoding">Its Npgsql setting <c>Encoding</c>.</param>
    public static void Require(NpgsqlConnection connection, string driverEncoding)
    {
        var client = connection.PostgresParameters.GetValueOrDefault("client_encoding", Utf8);
        var server = connection.PostgresParameters.GetValueOrDefault("server_encoding", Utf8);

        // With SQL_ASCII on either side, PostgreSQL converts nothing.
        var passesUtf8 = IsUtf8(client) || (client, server) is ("SQL_ASCII", Utf8 or "SQL_ASCII");
        if (!passesUtf8 || !IsUtf8(driverEncoding))
        {
            throw new RequestException(
                ErrorCode.DatabaseUnavailable,
                "The application's connection does not use UTF-8, so text would be garbled. "
                + "Set Client Encoding=UTF8 in its connection string, and leave out Encoding.");
        }
    }
}
