using System.Data;
using GridApi.EntityFrameworkCore.Querying;
using GridApi.Postgres.Execution;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage;
using Npgsql;

namespace GridApi.EntityFrameworkCore.Editing;

/// <summary>
/// The unit that one edit can roll back: its own transaction, or a savepoint in the application's. Disposing it without a commit rolls
/// back.
/// </summary>
internal abstract class EditScope : IAsyncDisposable
{
    public bool IsCommitted { get; private set; }

    public static async Task<EditScope> BeginAsync(DbContext context, Session session) => AppConnections.IsInTransaction(context)
        ? await Savepoint.SetAsync(session)
        : new OwnTransaction(await context.Database.BeginTransactionAsync(IsolationLevel.ReadCommitted, session.Cancellation));

    public async Task CommitAsync(CancellationToken ct)
    {
        await EndAsync(ct);
        IsCommitted = true;
    }

    /// <summary>Whether the transaction is the edit's own, so that it may change when constraints are checked.</summary>
    public bool OwnsTransaction => this is OwnTransaction;

    /// <summary>Runs a check that makes deferred constraints immediate.</summary>
    public virtual Task CheckDeferredAsync(Func<Task> check) => check();

    public abstract ValueTask DisposeAsync();

    protected abstract Task EndAsync(CancellationToken ct);

    private sealed class OwnTransaction(IDbContextTransaction transaction) : EditScope
    {
        public override ValueTask DisposeAsync() => transaction.DisposeAsync();

        protected override Task EndAsync(CancellationToken ct) => transaction.CommitAsync(ct);
    }

    /// <summary>
    /// A savepoint in the application's transaction. It uses plain SQL, since EF Core has no savepoints in a <c>TransactionScope</c>.
    /// </summary>
    private sealed class Savepoint(Session session, string restoreSettings) : EditScope
    {
        private const string Name = "gridapi_edit";

        public static async Task<Savepoint> SetAsync(Session session)
        {
            // An edit's settings would outlast a released savepoint, until the application's transaction ends.
            var restores = SessionSettings.SetForWriting(session.Context.Identity)
                .Select(name => $"format('SET LOCAL {name} = %L', coalesce(current_setting('{name}', true), ''))");
            await using var command = new NpgsqlCommand(
                $"SELECT concat_ws('; ', {string.Join(", ", restores)}); SAVEPOINT {Name}", session.Connection);
            return new(session, (string)(await command.ExecuteScalarAsync(session.Cancellation))!);
        }

        // Only a rollback restores the modes of the application's constraints. The application's commit then checks them again.
        public override async Task CheckDeferredAsync(Func<Task> check)
        {
            await session.ControlAsync($"SAVEPOINT {Name}_check");
            await check();
            await session.ControlAsync($"ROLLBACK TO {Name}_check");
        }

        public override async ValueTask DisposeAsync()
        {
            try
            {
                if (!IsCommitted && session.Connection.State is ConnectionState.Open)
                {
                    await RunAsync($"ROLLBACK TO {Name}; RELEASE {Name}");
                }
            }
            catch (NpgsqlException) when (session.Connection.State is not ConnectionState.Open)
            {
                // The connection has broken, and the application's transaction has ended with it.
            }
        }

        protected override Task EndAsync(CancellationToken ct) => RunAsync($"{restoreSettings}; RELEASE {Name}");

        // This takes no cancellation token: cancelling it when the client disconnects would abort the application's transaction.
        private async Task RunAsync(string sql)
        {
            await using var command = new NpgsqlCommand(sql, session.Connection);
            await command.ExecuteNonQueryAsync();
        }
    }
}
