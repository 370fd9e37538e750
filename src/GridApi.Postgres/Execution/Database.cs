using GridApi.Core.Errors;
using GridApi.Core.Schema;
using GridApi.Core.Settings;
using GridApi.Postgres.Connections;
using GridApi.Postgres.Discovery;
using GridApi.Postgres.Replicas;
using GridApi.Postgres.Translation;
using Npgsql;

namespace GridApi.Postgres.Execution;

/// <summary>The pool of connections to one database.</summary>
internal sealed class Database : IAsyncDisposable
{
    // With the store's and the listener's, two instances then fit in the 100 connections of a stock PostgreSQL.
    private const int DefaultPoolSize = 32;

    private static readonly TimeSpan ProbeTimeout = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan CatalogTimeout = TimeSpan.FromMinutes(2);

    private readonly NpgsqlDataSource? source;
    private readonly ReplayWatch replay = new();
    private readonly SearchPath? searchPath;
    private readonly string? borrowedEncoding;
    private TextSupport? text;
    private HotStatements? hot;
    private int inUse;

    public Database(string connection)
    {
        Connection = connection;
        var parsed = ConnectionStrings.Parse(connection);
        searchPath = parsed.SearchPath;
        Warning = parsed.Warning;
        var settings = parsed.Builder;
        settings.ApplicationName ??= "gridapi";
        PoolSize = settings.MaxPoolSize = PoolSizeOf(settings);

        // Every setting is local to its transaction, so there is nothing to reset.
        settings.NoResetOnClose = true;

        // PostgreSQL's statement_timeout ends a slow query. Npgsql's own timer may empty the pool.
        settings.CommandTimeout = 0;

        // A window of a hundred rows then arrives in one read.
        settings.ReadBufferSize = Math.Max(settings.ReadBufferSize, 64 * 1024);

        source = parsed.CreateSource();
        Hosts = HostSet.For(parsed);
    }

    /// <summary>Borrows an application's connections.</summary>
    public Database(IConnectionLender lender)
    {
        Lender = lender;
        Connection = lender.ConnectionString;
        var settings = new NpgsqlConnectionStringBuilder(Connection);
        PoolSize = PoolSizeOf(settings);
        borrowedEncoding = settings.Encoding;
    }

    /// <summary>A line for the log about the connection's ignored parameters, or null where there are none.</summary>
    public string? Warning { get; }

    public IConnectionLender? Lender { get; }

    /// <summary>As it was given, for what needs a connection outside this pool.</summary>
    public string Connection { get; }

    /// <summary>Null for a single host.</summary>
    public HostSet? Hosts { get; }

    public int PoolSize { get; }

    public TextSupport Text => text ?? throw new InvalidOperationException("The catalog has not been read.");

    public async Task<Catalog> ReadCatalogAsync(ApiSettings settings, CancellationToken ct)
    {
        var catalog = await RunAsync(
            CatalogTimeout,
            async session =>
            {
                SupportedVersions.Require(session.Connection.PostgreSqlVersion);

                // Taken first, so that a change during the reading shows at the next check.
                var fingerprint = await CatalogFingerprint.ReadAsync(session);
                var read = await CatalogReader.ReadAsync(session.Connection, searchPath, session.Cancellation);
                read = read with { Fingerprint = fingerprint };
                return await ExpressionReader.AddAsync(read, settings, session.Connection, searchPath, session.Cancellation);
            },
            ct);
        catalog = await RunAsync(CatalogTimeout, session => WritingReader.AddAsync(catalog, settings, session), ct);
        var isRereading = text is not null;
        text = TextSupport.Of(catalog);
        hot = Lender is not { MayPrepare: false } && await RunAsync(ProbeTimeout, IsDirectAsync, ct)
            ? new() { Suffix = Lender is null ? "" : $" /* {Guid.NewGuid():N} */" }
            : null;
        if (isRereading)
        {
            // A prepared statement lasts as long as its connection.
            source?.Clear();
            await (Hosts?.ForgetSchemaAsync() ?? Task.CompletedTask);
        }

        return catalog;
    }

    public Task<string> ReadFingerprintAsync(CancellationToken ct) => RunAsync(CatalogTimeout, CatalogFingerprint.ReadAsync, ct);

    /// <summary>A pool whose connections are all open and at work needs no probe, and has none to lend for one.</summary>
    public async Task<bool> IsReachableAsync(CancellationToken ct)
    {
        for (var tries = 0; Volatile.Read(ref inUse) < PoolSize; tries++)
        {
            try
            {
                return await RunAsync(ProbeTimeout, session => session.ScalarAsync<bool>(new("SELECT true")), ct);
            }
            catch (RequestException failure)
            {
                if (tries > 0 || failure.InnerException is not DeadConnectionException)
                {
                    return Volatile.Read(ref inUse) >= PoolSize;
                }
            }
        }

        return true;
    }

    /// <summary>Lends a connection for read-only work, and turns its failures into the API's errors.</summary>
    public Task<T> RunAsync<T>(TimeSpan timeout, Func<Session, Task<T>> work, CancellationToken ct) =>
        Hosts is null
            ? RunAsync(
                Borrow(writes: false, timeout, ct) ?? new Session(source!.CreateConnection(), hot, timeout, ct) { Replay = replay }, work, ct)
            : Hosts.ReadAsync(OnHost(timeout, work, writes: false, ct), ct);

    /// <summary>The same for one transaction on the primary, which the work must commit. It is never tried again.</summary>
    public Task<T> WriteAsync<T>(TimeSpan timeout, Func<Session, Task<T>> work, CancellationToken ct)
    {
        if (Hosts is not null)
        {
            return Hosts.WriteAsync(OnHost(timeout, work, writes: true, ct), ct);
        }

        var session = Borrow(writes: true, timeout, ct) ?? new Session(source!.CreateConnection(), hot, timeout, ct);
        session.AllowWrites();
        return RunAsync(session, work, ct);
    }

    public async ValueTask DisposeAsync()
    {
        await (Hosts?.DisposeAsync() ?? default);
        await (source?.DisposeAsync() ?? default);
    }

    private static int PoolSizeOf(NpgsqlConnectionStringBuilder settings) =>
        settings.ShouldSerialize("Maximum Pool Size") ? settings.MaxPoolSize : Math.Max(DefaultPoolSize, settings.MinPoolSize);

    private Session? Borrow(bool writes, TimeSpan timeout, CancellationToken ct) =>
        Lender?.Lend(writes) is { } loan ? new(loan.Connection, hot, timeout, ct) { Loan = loan } : null;

    private Func<DatabaseHost, Task<T>> OnHost<T>(
        TimeSpan timeout, Func<Session, Task<T>> work, bool writes, CancellationToken ct) =>
        host =>
        {
            var session = new Session(host.Source.CreateConnection(), host.Hot, timeout, ct) { Host = host.Name, Replay = host.Replay };
            if (writes)
            {
                session.AllowWrites();
            }

            return RunAsync(session, work, ct);
        };

    private async Task<T> RunAsync<T>(Session lent, Func<Session, Task<T>> work, CancellationToken ct)
    {
        await using var session = lent;
        try
        {
            await session.OpenAsync();
            Interlocked.Increment(ref inUse);
            if (borrowedEncoding is not null)
            {
                ClientEncoding.Require(session.Connection, borrowedEncoding);
            }

            if (session.Replay is { NeedsCheck: true } standby)
            {
                await standby.CheckAsync(session.Connection, session.Cancellation);
            }

            // A connection on which statements are prepared is direct, and has had its search path since it opened.
            session.SearchPath = session.Hot is null ? searchPath : null;
            return await work(session);
        }
        catch (Exception error) when (error is NpgsqlException or OperationCanceledException or TimeoutException)
        {
            ct.ThrowIfCancellationRequested();
            if (DatabaseErrors.Explain(error, session) is { } explained)
            {
                throw explained;
            }

            throw;
        }
        finally
        {
            Interlocked.Add(ref inUse, session.HasOpened ? -1 : 0);
        }
    }

    // A pooler makes up the process id that it gives a client.
    private static async Task<bool> IsDirectAsync(Session session) =>
        await session.ScalarAsync<int>(new("SELECT pg_backend_pid()")) == session.Connection.ProcessID;
}
