using System.Transactions;
using GridApi.Core.Errors;
using GridApi.Postgres.Connections;
using GridApi.Postgres.Execution;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace GridApi.EntityFrameworkCore.Querying;

/// <summary>
/// An application's connections. Work uses the connection of its request's context where it can. Otherwise it uses a copy of the first
/// context's connection, which has the same pool, password and certificates.
/// </summary>
internal sealed class AppConnections : IConnectionSource
{
    private readonly NpgsqlConnection template;
    private readonly string driverEncoding;
    private readonly bool mayPrepare;
    private HotStatements? hotStatements;

    /// <param name="first">The connection of the first request's context.</param>
    /// <param name="mayPrepare">Whether statements may be left prepared on the application's connections.</param>
    public AppConnections(NpgsqlConnection first, bool mayPrepare)
    {
        var settings = new NpgsqlConnectionStringBuilder(first.ConnectionString);
        template = Copy(first);
        driverEncoding = settings.Encoding;
        this.mayPrepare = mayPrepare && settings is { Pooling: true, Multiplexing: false };
        PoolSize = ConnectionPool.SizeOf(settings);
    }

    public int PoolSize { get; }

    public static NpgsqlConnection ConnectionOf(DbContext context) =>
        (context.Database.IsNpgsql() ? context.Database.GetDbConnection() as NpgsqlConnection : null)
        ?? throw new SetupException($"{context.GetType().Name} has no Npgsql connection. Configure it with UseNpgsql.");

    public static bool IsInTransaction(DbContext context) =>
        context.Database.CurrentTransaction is not null || (Transaction.Current ?? context.Database.GetEnlistedTransaction()) is not null;

    public Task<T> UseAsync<T>(QueryContext context, bool writes, Func<ConnectionLease, Task<T>> work)
    {
        var lease = context.App?.LendConnection(writes) ?? new SeparateLease(Copy(template));
        lease.Hot = hotStatements;
        lease.DriverEncoding = driverEncoding;
        return work(lease);
    }

    // The application's pool must not be cleared, so a new suffix keeps the old prepared statements from being used.
    public Task ResetStatementsAsync(bool isDirect, bool isReload)
    {
        hotStatements = mayPrepare && isDirect ? new() { Suffix = $" /* {Guid.NewGuid():N} */" } : null;
        return Task.CompletedTask;
    }

    public PrimarySource CreatePrimarySource(string? connection, Action<NpgsqlConnectionStringBuilder> configure) =>
        connection is null ? PrimarySource.CopiesOf(template, configure) : PrimarySource.FromSettings(connection, configure);

    public ValueTask DisposeAsync() => template.DisposeAsync();

    private static NpgsqlConnection Copy(ICloneable connection) => (NpgsqlConnection)connection.Clone();

    private sealed class SeparateLease(NpgsqlConnection connection) : ConnectionLease(connection)
    {
        public override async Task OpenAsync(CancellationToken ct)
        {
            using var outside = new TransactionScope(TransactionScopeOption.Suppress, TransactionScopeAsyncFlowOption.Enabled);
            await Connection.OpenAsync(ct);
        }
    }
}
