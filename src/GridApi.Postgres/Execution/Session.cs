using System.Diagnostics;
using GridApi.Core.Grids;
using GridApi.Postgres.Connections;
using GridApi.Postgres.Monitoring;
using GridApi.Postgres.Replicas;
using GridApi.Postgres.Sql;
using Npgsql;
using NpgsqlTypes;

namespace GridApi.Postgres.Execution;

/// <summary>One request's use of a connection. All of its statements share one time limit, and are read-only unless it writes.</summary>
internal sealed class Session : IAsyncDisposable
{
    // PostgreSQL's own timeout comes first. Ours ends a wait for a silent server or a stalled client.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);
    private static readonly Statement Begin = new("BEGIN ISOLATION LEVEL REPEATABLE READ");
    private static readonly Statement BeginWriting = new("BEGIN ISOLATION LEVEL READ COMMITTED");

    private readonly CancellationTokenSource deadline;
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly TimeSpan queued = QueueTime.Current;
    private readonly List<Statement> sent = [];
    private readonly RequestTrace? trace = RequestTrace.Current;
    private NpgsqlBatch? batch;
    private bool mustBegin;
    private bool writes;
    private TimeSpan? guardedAt;

    public Session(NpgsqlConnection connection, HotStatements? hot, TimeSpan timeout, CancellationToken ct)
    {
        (Connection, Hot, Timeout) = (connection, hot, timeout);
        deadline = CancellationTokenSource.CreateLinkedTokenSource(ct);
        deadline.CancelAfter((timeout > queued ? timeout - queued : default) + Grace);
    }

    public NpgsqlConnection Connection { get; }

    /// <summary>Set where the connection is an application's, which also begins a transaction that writes.</summary>
    public IConnectionLoan? Loan { get; init; }

    /// <summary>Null behind a pooler, where the next transaction may be on another backend.</summary>
    public HotStatements? Hot { get; }

    /// <summary>Which of several hosts it is on.</summary>
    public string? Host { get; init; }

    public ReplayWatch? Replay { get; init; }

    /// <summary>The search path to set in each transaction, where the connection may not keep one.</summary>
    public SearchPath? SearchPath { get; set; }

    /// <summary>Lets the next prepared statement run without planning. Otherwise each is planned for its own values.</summary>
    public bool AllowsGenericPlan { get; set; }

    public TimeSpan Timeout { get; }

    public CancellationToken Cancellation => deadline.Token;

    public bool HasOpened { get; private set; }

    /// <summary>Whether the server has answered a statement, and so the connection was alive when it was lent.</summary>
    public bool HasAnswered { get; private set; }

    /// <summary>The grid's <c>cost</c>. Where it is set, each statement is priced before it runs.</summary>
    public int? MostCost { get; private set; }

    /// <summary>Once a held snapshot has been taken, what stays equal until something is written; null where nothing proves that.</summary>
    public string? DataVersion { get; private set; }

    public async Task OpenAsync()
    {
        await (Loan?.OpenAsync(Cancellation) ?? Connection.OpenAsync(Cancellation));
        HasOpened = true;
    }

    /// <summary>Holds the statements that follow to a grid's <c>cost</c>.</summary>
    public Session Within(Limits limits)
    {
        MostCost = limits.Cost;
        return this;
    }

    /// <summary>Makes the statements that follow see one snapshot. Npgsql ends the transaction when the connection is returned.</summary>
    public void HoldSnapshot() => mustBegin = guardedAt is null;

    /// <summary>Gives work that has made progress its whole time limit again. Nor does its statement count as slow.</summary>
    public void RestartDeadline()
    {
        deadline.CancelAfter(Timeout);
        trace?.Time(null);
    }

    /// <summary>Puts the statements that follow in one transaction that may write. It is rolled back unless it is committed.</summary>
    public void AllowWrites() => (mustBegin, writes) = (Loan is null, true);

    /// <summary>Sends a COMMIT or a ROLLBACK by itself, since a failed transaction takes no guard.</summary>
    public async Task ControlAsync(string sql)
    {
        trace?.Time(sql);
        await using var command = new NpgsqlCommand(sql, Connection);
        await command.ExecuteNonQueryAsync(Cancellation);
    }

    /// <summary>Takes the held snapshot now, if no statement has yet.</summary>
    public Task BeginAsync() => mustBegin ? ExecuteAsync() : Task.CompletedTask;

    /// <summary>Sends the statements in one round trip, and gives a reader at the first result that they have.</summary>
    public async Task<NpgsqlDataReader> QueryAsync(params Statement[] statements)
    {
        if (MostCost is not null)
        {
            await CostLimit.RequireAsync(this, statements);
        }

        var (elapsed, begins) = (Stopwatch.GetElapsedTime(started), mustBegin);
        var guards = guardedAt is not { } last || elapsed - last > Grace / 2;
        (mustBegin, guardedAt) = (false, guards && (begins || guardedAt is not null) ? elapsed : guardedAt);
        var replayed = Replay?.Last;
        sent.Clear();
        if (begins)
        {
            sent.Add(writes ? BeginWriting : Begin);
        }

        if (guards)
        {
            var left = Timeout - queued - elapsed;
            sent.Add(writes ? Guard.ForWriting(left) : Guard.For(left, begins, AllowsGenericPlan && !begins, replayed is not null));
            AllowsGenericPlan = false;
        }

        if (guards && SearchPath is not null)
        {
            sent.Add(SearchPath.ForTransaction);
        }

        sent.AddRange(statements);
        trace?.Time(sent.LastOrDefault()?.Sql);
        batch?.Dispose();
        batch = new(Connection) { Timeout = 0 };

        // Every statement's use is counted, so this must not stop at the first that is not hot.
        var isHot = Hot is not null && sent.Count(statement => Hot.Use(statement.Sql) is not null) == sent.Count;
        foreach (var statement in sent)
        {
            batch.BatchCommands.Add(ToCommand(statement, isHot ? Hot!.Suffix : ""));
        }

        if (isHot)
        {
            await batch.PrepareAsync(Cancellation);
        }

        var reader = await batch.ExecuteReaderAsync(Cancellation);
        HasAnswered = true;
        try
        {
            if (begins && !writes && await reader.ReadAsync(Cancellation))
            {
                DataVersion = reader.IsDBNull(reader.FieldCount - 1) ? null : reader.GetString(reader.FieldCount - 1);
                DataVersion = Replay is null ? DataVersion : Replay.Confirm(replayed, DataVersion);
            }

            if (guards)
            {
                await reader.NextResultAsync(Cancellation);
            }

            if (guards && SearchPath is not null)
            {
                await reader.NextResultAsync(Cancellation);
            }

            return reader;
        }
        catch
        {
            // An application goes on using the connection that it lent.
            await reader.DisposeAsync();
            throw;
        }
    }

    public async Task ExecuteAsync(params Statement[] statements) => await (await QueryAsync(statements)).DisposeAsync();

    /// <summary>How many rows the last statements fetched or moved over. Their reader must have been disposed.</summary>
    public long RowsPassed(int statements) =>
        batch!.BatchCommands.TakeLast<NpgsqlBatchCommand>(statements).Sum(command => (long)command.Rows);

    public async Task<T> ScalarAsync<T>(Statement statement)
    {
        await using var reader = await QueryAsync(statement);
        await reader.ReadAsync(Cancellation);
        return reader.GetFieldValue<T>(0);
    }

    /// <summary>The statement that an error of the last round trip belongs to.</summary>
    public Statement? Failed(NpgsqlException error) =>
        error.BatchCommand is { } command && batch?.BatchCommands.IndexOf(command) is >= 0 and var index
            ? sent[index]
            : sent.LastOrDefault();

    public async ValueTask DisposeAsync()
    {
        trace?.Time(null);
        try
        {
            await (Loan?.ReturnAsync(hasBegun: guardedAt is not null) ?? Connection.DisposeAsync());
        }
        catch (NpgsqlException)
        {
            // The connection broke before the closing rollback. The work's own result or failure stands.
        }
        finally
        {
            batch?.Dispose();
            deadline.Dispose();
        }
    }

    private static NpgsqlBatchCommand ToCommand(Statement statement, string suffix)
    {
        var command = new NpgsqlBatchCommand(statement.Sql + suffix);
        var used = statement.UsedParameters();
        for (var index = 0; index < used.Length; index++)
        {
            if (statement.Parameters[index].Typed?.Clone() is { } typed)
            {
                typed.ParameterName = "";
                command.Parameters.Add(typed);
                continue;
            }

            // A parameter takes its type from its cast, so one that the SQL does not use needs a type of its own.
            command.Parameters.Add(used[index]
                ? new NpgsqlParameter<string> { TypedValue = statement.Parameters[index].Text, NpgsqlDbType = NpgsqlDbType.Unknown }
                : new NpgsqlParameter<string> { TypedValue = "", NpgsqlDbType = NpgsqlDbType.Text });
        }

        return command;
    }
}
