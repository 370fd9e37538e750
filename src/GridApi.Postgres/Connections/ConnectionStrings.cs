using System.Data.Common;
using GridApi.Core.Errors;

namespace GridApi.Postgres.Connections;

/// <summary>
/// Reads a connection: a URL, libpq's keywords or Npgsql's. As in libpq, what it leaves out comes from its service, and then from the
/// PG* variables. No error repeats a value or keeps a cause, since either may hold the password.
/// </summary>
internal static class ConnectionStrings
{
    public const string Forms =
        "Write it as postgres://user:password@host:5432/database or as Host=host;Username=user;Password=password;Database=database.";

    /// <summary>Parses a connection, with the process's environment variables or the given ones.</summary>
    public static ConnectionSettings Parse(string connection, Func<string, string?>? variables = null)
    {
        connection = connection.Trim();
        var environment = new LibpqEnvironment(variables ?? Environment.GetEnvironmentVariable);
        var written = PostgresUrl.Matches(connection) ? PostgresUrl.Parse(connection)
            : LibpqKeywords.Matches(connection) ? LibpqKeywords.Parse(connection)
            : ParseNpgsql(connection);
        environment.Complete(written);
        return new(written, environment);
    }

    private static ConnectionParameters ParseNpgsql(string connection)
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

        var parameters = new ConnectionParameters("Put a password that holds a semicolon in quotes.") { IsNpgsqlForm = true };
        foreach (string keyword in written.Keys)
        {
            parameters.SetKeyword(keyword, keyword, (string)written[keyword]);
        }

        return parameters;
    }
}
