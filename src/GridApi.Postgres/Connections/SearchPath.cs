using GridApi.Postgres.Sql;
using Npgsql;

namespace GridApi.Postgres.Connections;

/// <summary>
/// The search path that a connection asks for. It is set by a statement, since PgBouncer rejects or drops it as a startup parameter:
/// once on a direct connection, and in each transaction behind a pooler.
/// </summary>
/// <param name="text">A list of schemas as <c>search_path</c> takes it, or the name of one.</param>
/// <param name="isName">Whether a schema of exactly this name is meant. Where there is none, the text is read as a list.</param>
internal sealed class SearchPath(string text, bool isName)
{
    private const int TimeoutSeconds = 15;

    public Statement ForTransaction => Statement.Setup(Sql("true")) with { Parameters = [new(text, "text", null)] };

    public async Task SetForTransactionAsync(NpgsqlConnection connection, CancellationToken ct)
    {
        await using var command = Command(connection, "true");
        await command.ExecuteNonQueryAsync(ct);
    }

    /// <summary>
    /// A command that sets it for the session, or only for the transaction behind a pooler, whose sessions are shared. A pooler is
    /// recognized by its made-up process id.
    /// </summary>
    public NpgsqlCommand ForSession(NpgsqlConnection connection) =>
        Command(connection, FormattableString.Invariant($"pg_backend_pid() <> {connection.ProcessID}"));

    private NpgsqlCommand Command(NpgsqlConnection connection, string isLocal) =>
        new(Sql(isLocal), connection) { CommandTimeout = TimeoutSeconds, Parameters = { new() { Value = text } } };

    private string Sql(string isLocal)
    {
        var path = isName ? "coalesce(to_regnamespace(quote_ident($1::text))::text, $1::text)" : "$1::text";
        return $"SELECT set_config('search_path', {path}, {isLocal})";
    }
}
