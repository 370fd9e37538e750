using System.Diagnostics;
using System.Globalization;
using GridApi.Postgres.Sql;
using Npgsql;
using NpgsqlTypes;

namespace GridApi.Postgres.Execution;

/// <summary>One request's use of a connection. All of its statements are read-only and share one time limit.</summary>
internal sealed class Session : IAsyncDisposable
{
    // Compiling a plan costs more than it saves on a window, and cannot be cancelled.
    private const string Guard =
        "SELECT set_config('statement_timeout', $1::text, true), set_config('transaction_read_only', 'on', true), " +
        "set_config('jit', 'off', true)";

    // PostgreSQL's own timeout comes first. Ours ends a wait for a silent server or a stalled client.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);
    private static readonly Statement Begin = new("BEGIN ISOLATION LEVEL REPEATABLE READ");

    private readonly CancellationTokenSource deadline;
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly List<Statement> sent = [];
    private NpgsqlBatch? batch;
    private bool mustBegin;

    public Session(NpgsqlConnection connection, TimeSpan timeout, CancellationToken ct)
    {
        (Connection, Timeout) = (connection, timeout);
        deadline = CancellationTokenSource.CreateLinkedTokenSource(ct);
        deadline.CancelAfter(timeout + Grace);
    }

    public NpgsqlConnection Connection { get; }

    public TimeSpan Timeout { get; }

    public CancellationToken Cancellation => deadline.Token;

    public bool HasOpened { get; private set; }

    public async Task OpenAsync()
    {
        await Connection.OpenAsync(Cancellation);
        HasOpened = true;
    }

    /// <summary>Makes the statements that follow see one snapshot. Npgsql ends the transaction when the connection is returned.</summary>
    public void HoldSnapshot() => mustBegin = true;

    /// <summary>Sends the statements in one round trip, and gives a reader at the result of the first.</summary>
    public async Task<NpgsqlDataReader> QueryAsync(params Statement[] statements)
    {
        var left = Math.Clamp((Timeout - Stopwatch.GetElapsedTime(started)).TotalMilliseconds, 1, int.MaxValue);
        sent.Clear();
        if (mustBegin)
        {
            sent.Add(Begin);
            mustBegin = false;
        }

        sent.Add(new(Guard, [new(((int)left).ToString(CultureInfo.InvariantCulture), "text", null)]));
        sent.AddRange(statements);
        batch?.Dispose();
        batch = new(Connection);
        foreach (var statement in sent)
        {
            batch.BatchCommands.Add(ToCommand(statement));
        }

        var reader = await batch.ExecuteReaderAsync(Cancellation);
        await reader.NextResultAsync(Cancellation);
        return reader;
    }

    public async Task<T> ScalarAsync<T>(Statement statement)
    {
        await using var reader = await QueryAsync(statement);
        await reader.ReadAsync(Cancellation);
        return reader.GetFieldValue<T>(0);
    }

    /// <summary>The statement that an error of the last round trip belongs to.</summary>
    public Statement? Failed(NpgsqlException error) =>
        error.BatchCommand is { } command && batch?.BatchCommands.IndexOf(command) is >= 0 and var index ? sent[index] : sent.LastOrDefault();

    public async ValueTask DisposeAsync()
    {
        try
        {
            await Connection.DisposeAsync();
        }
        finally
        {
            batch?.Dispose();
            deadline.Dispose();
        }
    }

    private static NpgsqlBatchCommand ToCommand(Statement statement)
    {
        var command = new NpgsqlBatchCommand(statement.Sql);
        foreach (var parameter in statement.Parameters)
        {
            command.Parameters.Add(new NpgsqlParameter<string> { TypedValue = parameter.Text, NpgsqlDbType = NpgsqlDbType.Unknown });
        }

        return command;
    }
}
