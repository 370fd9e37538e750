using System.CommandLine;
using GridApi.Core.Errors;

namespace GridApi.Server.Commands;

/// <summary>The database of a command that needs one. The default is read late, so that the help never shows a password.</summary>
internal sealed class ConnectionOption : Option<string>
{
    private static readonly string[] Variables = ["GRIDAPI_CONNECTION", "DATABASE_URL"];

    public ConnectionOption() : base("--connection") =>
        Description = $"A postgres:// URL or an Npgsql connection string. Default: {string.Join(", then ", Variables)}.";

    public string Read(ParseResult parsed) =>
        parsed.GetValue(this)
        ?? Variables.Select(Environment.GetEnvironmentVariable).FirstOrDefault(value => !string.IsNullOrWhiteSpace(value))
        ?? throw new SetupException(
            $"No database is given. Pass --connection postgres://user:password@host/database, or set {string.Join(" or ", Variables)}.");
}
