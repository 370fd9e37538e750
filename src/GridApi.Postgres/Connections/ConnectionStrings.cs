using System.Data.Common;
using GridApi.Core.Errors;
using Npgsql;

namespace GridApi.Postgres.Connections;

/// <summary>Reads a connection in either form. No error repeats a value or keeps a cause, since either may hold the password.</summary>
internal static class ConnectionStrings
{
    private const string Forms =
        "Write it as postgres://user:password@host:5432/database or as Host=host;Username=user;Password=password;Database=database.";

    public static NpgsqlConnectionStringBuilder Parse(string connection)
    {
        connection = connection.Trim();
        var builder = PostgresUrl.Matches(connection) ? PostgresUrl.Parse(connection) : ParseKeywords(connection);
        if (string.IsNullOrWhiteSpace(builder.Host))
        {
            throw new SetupException($"The connection names no host. {Forms}");
        }

        // The wrong separator, or a URL given as the host, puts the password where a failure to connect would show it.
        if (builder.Host.Contains('=') || builder.Host.Contains("://", StringComparison.Ordinal))
        {
            throw new SetupException($"The connection's host holds more than a host's name. {Forms}");
        }

        // Npgsql refuses this with a single host, where there is nothing to choose between.
        if (!builder.Host.Contains(','))
        {
            builder.Remove("Target Session Attributes");
        }

        return builder;
    }

    private static NpgsqlConnectionStringBuilder ParseKeywords(string connection)
    {
        DbConnectionStringBuilder written;
        try
        {
            written = new() { ConnectionString = connection };
        }
        catch (ArgumentException)
        {
            throw new SetupException($"The connection cannot be read. {Forms} In the second form, quote a value that holds a semicolon.");
        }

        var settings = new ConnectionSettings("Put a password that holds a semicolon in quotes.");
        foreach (string keyword in written.Keys)
        {
            settings.Set(keyword, keyword, (string)written[keyword]);
        }

        return settings.Builder;
    }
}
