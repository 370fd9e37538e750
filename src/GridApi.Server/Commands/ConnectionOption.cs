using System.CommandLine;
using GridApi.Core.Errors;
using GridApi.Postgres.Connections;

namespace GridApi.Server.Commands;

/// <summary>The database of a command that needs one. The default is read late, so that the help never shows a password.</summary>
internal sealed class ConnectionOption : Option<string>
{
    private static readonly string[] Variables = ["GRIDAPI_CONNECTION", "DATABASE_URL"];

    public ConnectionOption() : base("--connection") =>
        Description = $"A postgres:// URL, or libpq's or Npgsql's keywords. Default: {string.Join(", then ", Variables)}.";

    /// <summary>Reads it for a command that has no log, and names its ignored parameters on standard error.</summary>
    public string Read(ParseResult parsed)
    {
        var connection = ReadQuietly(parsed);
        if (ConnectionStrings.Parse(connection).Warning is { } warning)
            Console.Error.WriteLine(warning);
        return connection;
    }

    public string ReadQuietly(ParseResult parsed) =>
        parsed.GetValue(this)
        ?? Variables.Select(Environment.GetEnvironmentVariable).FirstOrDefault(value => !string.IsNullOrWhiteSpace(value))
        ?? throw new SetupException(
            $"No database is given. Pass --connection postgres://user:password@host/database, or set {string.Join(" or ", Variables)}.");
}
