using System.Diagnostics;
using GridApi.Core.Input;
using GridApi.Postgres.Connections;
using GridApi.Postgres.Sql;
using Npgsql;

namespace GridApi.Postgres.Execution;

/// <summary>
/// One request's use of a connection. All of its statements share one time limit, and are read-only unless it writes.
/// <para>
/// By default each round trip is its own transaction. <see cref="HoldSnapshot"/> and <see cref="AllowWrites"/> ask for one transaction
/// for all that follows. To save round trips, nothing is sent for that at once: BEGIN and the settings go in front of the next
/// statements, and the transaction ends when the connection is returned.
/// </para>
/// </summary>
internal sealed class Session : IAsyncDisposable
{
    // PostgreSQL's own timeout comes first. Ours ends a wait for a silent server or a stalled client.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);
    private static readonly Statement BeginSnapshot = Statement.Setup("BEGIN ISOLATION LEVEL REPEATABLE READ");
    private static readonly Statement BeginWriting = Statement.Setup("BEGIN ISOLATION LEVEL READ COMMITTED");

    private readonly ConnectionLease lease;
    private readonly CancellationTokenSource deadline;
    private readonly long started = Stopwatch.GetTimestamp();
    private TransactionState transaction;
    private bool writes;
    private bool hasSetWorkers;
    private SnapshotGuard? snapshot;
    private StatementFacts expectedReads = StatementFacts.None;
    private TimeSpan settingsSentAt;
    private RoundTrip? roundTrip;
    private Statement? lastStatement;

    public Session(ConnectionLease lease, TimeSpan timeout, QueryContext context)
    {
        this.lease = lease;
        Timeout = timeout;
        Context = context;
        deadline = CancellationTokenSource.CreateLinkedTokenSource(context.Cancellation);
        deadline.CancelAfter((timeout > context.QueueTime ? timeout - context.QueueTime : default) + Grace);
    }

    private enum TransactionState
    {
        /// <summary>Each round trip is its own transaction, or is part of the application's.</summary>
        None,

        /// <summary>BEGIN goes with the next round trip.</summary>
        Pending,
        Open,
    }

    public QueryContext Context { get; }

    public NpgsqlConnection Connection => lease.Connection;

    /// <inheritdoc cref="ConnectionLease.Hot"/>
    public HotStatements? Hot => lease.Hot?.For(Context.Identity?.Role);

    /// <inheritdoc cref="ConnectionLease.Host"/>
    public string? Host => lease.Host;

    /// <inheritdoc cref="ConnectionLease.SearchPath"/>
    public SearchPath? SearchPath => lease.SearchPath;

    /// <summary>Lets the next prepared statement run without planning. Otherwise each is planned for its own values.</summary>
    public bool AllowsGenericPlan { get; set; }

    public TimeSpan Timeout { get; }

    public CancellationToken Cancellation => deadline.Token;

    /// <summary>Whether its transaction has begun, and so has its snapshot.</summary>
    public bool HasTransaction => transaction is TransactionState.Open;

    public bool HasOpened { get; private set; }

    /// <summary>Whether the server has answered a statement, and so the connection was alive when it was taken from the pool.</summary>
    public bool HasAnswered { get; private set; }

    /// <summary>The grid's <c>cost</c> limit. Where it is set, the planner estimates each query before it runs.</summary>
    public int? MaxCost { get; private set; }

    /// <summary>The held snapshot's version of the data (see <see cref="DataVersionSql"/>), or null where it has none.</summary>
    public string? DataVersion { get; private set; }

    private TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    private TimeSpan TimeLeft => Timeout - Context.QueueTime - Elapsed;

    public async Task OpenAsync()
    {
        await lease.OpenAsync(Cancellation);
        HasOpened = true;
        if (lease.DriverEncoding is { } encoding)
        {
            ClientEncoding.Require(Connection, encoding);
        }

        if (lease.Replay is { NeedsCheck: true } standby)
        {
            await standby.CheckAsync(Connection, Cancellation);
        }
    }

    /// <summary>Applies a grid's <c>cost</c> limit to the statements that follow.</summary>
    public Session Within(Limits limits)
    {
        MaxCost = limits.Cost;
        return this;
    }

    /// <summary>Makes the statements that follow see one snapshot.</summary>
    /// <param name="reads">The facts of a later statement, whose tables are locked together with those of the first.</param>
    public void HoldSnapshot(StatementFacts? reads = null)
    {
        if (transaction is not TransactionState.Open)
        {
            transaction = TransactionState.Pending;
            expectedReads = reads ?? expectedReads;
        }
    }

    /// <summary>Puts the statements that follow in one transaction that may write. It is rolled back unless it is committed.</summary>
    public void AllowWrites()
    {
        writes = true;
        transaction = lease.IsInAppTransaction ? TransactionState.None : TransactionState.Pending;
    }

    /// <summary>Gives work that has made progress its whole time limit again. Its statement then does not count as slow.</summary>
    public void RestartDeadline()
    {
        deadline.CancelAfter(Timeout);
        Context.Trace.Time(null);
    }

    /// <summary>Sends a COMMIT or a ROLLBACK by itself, since a failed transaction would reject the settings.</summary>
    public async Task ControlAsync(string sql)
    {
        Context.Trace.Time(sql);
        await using var command = new NpgsqlCommand(sql, Connection);
        await command.ExecuteNonQueryAsync(Cancellation);
    }

    /// <summary>Begins the pending transaction now, if no statement has yet.</summary>
    public Task BeginAsync() => transaction is TransactionState.Pending ? ExecuteAsync() : Task.CompletedTask;

    /// <summary>Sends the statements in one round trip, and gives a reader at the first result that they have.</summary>
    public async Task<NpgsqlDataReader> QueryAsync(params Statement[] statements)
    {
        if (MaxCost is not null)
        {
            await CostLimit.RequireAsync(this, statements);
        }

        // Settings reach Citus's workers only inside a transaction.
        var mayReadShards = statements.Any(statement => statement.Facts.MayReadShards);
        if (mayReadShards && !writes)
        {
            HoldSnapshot();
        }

        var takesSnapshot = transaction is TransactionState.Pending && !writes;
        var isInTransaction = transaction is TransactionState.Open || (writes && lease.IsInAppTransaction);
        var replayedBefore = lease.Replay?.Last;
        var batch = Prelude(statements, isKnownStandby: replayedBefore is not null);
        var resultsToSkip = batch.Count > 0 ? 1 : 0;

        // A connection on which statements are prepared is direct, and has had its search path since it opened.
        if (batch.Count > 0 && Hot is null && SearchPath is not null)
        {
            batch.Add(SearchPath.ForTransaction);
            resultsToSkip++;
        }

        hasSetWorkers &= batch.Count == 0;
        if (mayReadShards && !hasSetWorkers)
        {
            batch.AddRange(WorkerSettings.Statements(isOwnTransaction: transaction is TransactionState.Open));
            hasSetWorkers = true;
        }

        batch.AddRange(statements);
        lastStatement = batch.LastOrDefault();
        Context.Trace.Time(lastStatement?.Sql);
        if (snapshot is not null && statements.Any(snapshot.NeedsCheck))
        {
            batch.Add(SnapshotGuard.Check);
        }

        roundTrip?.Dispose();
        roundTrip = new(Connection, batch) { PendingIdentity = isInTransaction ? null : Context.Identity };
        var reader = await roundTrip.SendAsync(Hot, Cancellation);
        HasAnswered = true;
        try
        {
            if (takesSnapshot)
            {
                await ReadDataVersionAsync(reader, replayedBefore);
            }

            for (var skipped = 0; skipped < resultsToSkip; skipped++)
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

    public async Task<T> ScalarAsync<T>(Statement statement)
    {
        await using var reader = await QueryAsync(statement);
        await reader.ReadAsync(Cancellation);
        return reader.GetFieldValue<T>(0);
    }

    /// <inheritdoc cref="RoundTrip.RowsPassed"/>
    public long RowsPassed(int lastStatements) => roundTrip!.RowsPassed(lastStatements);

    /// <summary>The statement that an error of the last round trip belongs to.</summary>
    public Statement? Failed(NpgsqlException error) => roundTrip?.Failed(error) ?? lastStatement;

    public async ValueTask DisposeAsync()
    {
        Context.Trace.Time(null);
        try
        {
            await lease.ReturnAsync(hasTransaction: transaction is TransactionState.Open);
        }
        catch (NpgsqlException)
        {
            // The connection broke before the closing rollback. The work's own result or failure stands.
        }
        finally
        {
            roundTrip?.Dispose();
            deadline.Dispose();
        }
    }

    /// <summary>What goes in front of the statements. Unless it is empty, it ends with the settings, which alone give a row.</summary>
    private List<Statement> Prelude(Statement[] statements, bool isKnownStandby)
    {
        // statement_timeout counts from each statement's start, so a long transaction is told again how much time is left.
        if (transaction is TransactionState.Open && Elapsed - settingsSentAt <= Grace / 2)
        {
            return [];
        }

        settingsSentAt = Elapsed;
        var usesGenericPlan = AllowsGenericPlan;
        AllowsGenericPlan = false;
        var identity = Context.Identity;
        if (transaction is not TransactionState.Pending)
        {
            return [writes
                ? SessionSettings.ForWriting(TimeLeft, identity)
                : SessionSettings.ForReading(TimeLeft, identity, usesGenericPlan)];
        }

        transaction = TransactionState.Open;
        if (writes)
        {
            return [BeginWriting, SessionSettings.ForWriting(TimeLeft, identity)];
        }

        snapshot = new();
        var tables = statements.SelectMany(statement => statement.Facts.Tables).Concat(expectedReads.Tables);
        var version = DataVersionSql.For(Connection.PostgreSqlVersion, isKnownStandby);

        // The locks would be taken before the role is set, and the connection's own role may have no grant. The guard checks instead.
        var locks = identity?.Role is null ? snapshot.Lock(tables, Timeout) : [];
        return [BeginSnapshot, .. locks, SessionSettings.ForSnapshot(TimeLeft, identity, version)];
    }

    private async Task ReadDataVersionAsync(NpgsqlDataReader reader, string? replayedBefore)
    {
        await reader.ReadAsync(Cancellation);
        var column = reader.FieldCount - 1;
        var version = reader.IsDBNull(column) ? null : reader.GetString(column);
        DataVersion = lease.Replay is null ? version : lease.Replay.Confirm(replayedBefore, version);
    }
}
