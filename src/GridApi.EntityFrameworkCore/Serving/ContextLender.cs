using System.Data;
using System.Transactions;
using GridApi.Core.Errors;
using GridApi.Postgres.Connections;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace GridApi.EntityFrameworkCore.Serving;

/// <summary>Lends the connection of the request's context, opened by EF Core so that its interceptors run.</summary>
internal sealed class ContextLender(NpgsqlConnection first, bool mayPrepare) : IConnectionLender
{
    private readonly NpgsqlConnection pattern = Copy(first);

    public string ConnectionString { get; } =
        new NpgsqlConnectionStringBuilder(first.ConnectionString) { Password = null }.ConnectionString;

    public bool MayPrepare { get; } =
        mayPrepare && new NpgsqlConnectionStringBuilder(first.ConnectionString) is { Pooling: true, Multiplexing: false };

    public static NpgsqlConnection ConnectionOf(DbContext context) =>
        (context.Database.IsNpgsql() ? context.Database.GetDbConnection() as NpgsqlConnection : null)
        ?? throw new SetupException($"{context.GetType().Name} has no Npgsql connection. Configure it with UseNpgsql.");

    public static bool IsInTransaction(DbContext context) =>
        context.Database.CurrentTransaction is not null || (Transaction.Current ?? context.Database.GetEnlistedTransaction()) is not null;

    // A read needs a snapshot and settings of its own, which it cannot have inside the application's transaction.
    public IConnectionLoan Lend(bool writes) =>
        GridRequest.Current is { SharesQueries: false, Context: var context } && (writes || !IsInTransaction(context))
            ? new ContextLoan(context)
            : new SeparateLoan(Copy(pattern));

    public NpgsqlConnection ConnectWith(string connectionString) => pattern.CloneWith(connectionString);

    private static NpgsqlConnection Copy(ICloneable connection) => (NpgsqlConnection)connection.Clone();

    private sealed class ContextLoan(DbContext context) : IConnectionLoan
    {
        private bool hasOpened;

        public NpgsqlConnection Connection { get; } = ConnectionOf(context);

        public async Task OpenAsync(CancellationToken ct)
        {
            await context.Database.OpenConnectionAsync(ct);
            hasOpened = true;
        }

        // The application may hold the connection open, or use it as it closes.
        public async ValueTask ReturnAsync(bool hasBegun)
        {
            try
            {
                if (hasBegun && Connection.State is ConnectionState.Open)
                {
                    await using var rollback = new NpgsqlCommand("ROLLBACK", Connection);
                    await rollback.ExecuteNonQueryAsync();
                }
            }
            finally
            {
                await (hasOpened ? context.Database.CloseConnectionAsync() : Task.CompletedTask);
            }
        }
    }

    private sealed class SeparateLoan(NpgsqlConnection connection) : IConnectionLoan
    {
        public NpgsqlConnection Connection => connection;

        public async Task OpenAsync(CancellationToken ct)
        {
            using var outside = new TransactionScope(TransactionScopeOption.Suppress, TransactionScopeAsyncFlowOption.Enabled);
            await connection.OpenAsync(ct);
        }

        public ValueTask ReturnAsync(bool hasBegun) => connection.DisposeAsync();
    }
}
