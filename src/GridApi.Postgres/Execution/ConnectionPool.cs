using GridApi.Postgres.Connections;
using Npgsql;

namespace GridApi.Postgres.Execution;

/// <summary>GridApi's own pool of connections to one server.</summary>
internal sealed class ConnectionPool(string connection, ConnectionSettings settings) : IConnectionSource
{
    // With the connections for saved filters and LISTEN, two instances then fit in the 100 that a stock PostgreSQL allows.
    private const int DefaultSize = 32;

    private readonly NpgsqlDataSource source = settings.CreateSource();
    private readonly ReplayMonitor replay = new();
    private HotStatements? hot;

    public int PoolSize => settings.Builder.MaxPoolSize;

    public static int SizeOf(NpgsqlConnectionStringBuilder settings) =>
        settings.ShouldSerialize("Maximum Pool Size") ? settings.MaxPoolSize : Math.Max(DefaultSize, settings.MinPoolSize);

    /// <summary>Reads a connection, and adjusts it for a pool that serves grids.</summary>
    public static ConnectionSettings ReadSettings(string connection)
    {
        var settings = ConnectionStrings.Parse(connection);
        var builder = settings.Builder;
        builder.ApplicationName ??= "gridapi";
        builder.MaxPoolSize = SizeOf(builder);

        // Every setting is local to its transaction, so there is nothing to reset.
        builder.NoResetOnClose = true;

        // PostgreSQL's statement_timeout ends a slow query. Npgsql's own timer may empty the pool.
        builder.CommandTimeout = 0;

        // A window of a hundred rows then arrives in one read.
        builder.ReadBufferSize = Math.Max(builder.ReadBufferSize, 64 * 1024);
        return settings;
    }

    public Task<T> UseAsync<T>(QueryContext context, bool writes, Func<ConnectionLease, Task<T>> work) =>
        work(new(source.CreateConnection()) { Hot = hot, Replay = replay, SearchPath = settings.SearchPath });

    public Task ResetStatementsAsync(bool isDirect, bool isReload)
    {
        hot = isDirect ? new() : null;
        if (isReload)
        {
            // A prepared statement lasts as long as its connection.
            source.Clear();
        }

        return Task.CompletedTask;
    }

    PrimarySource IConnectionSource.CreatePrimarySource(string? other, Action<NpgsqlConnectionStringBuilder> configure) =>
        PrimarySource.FromSettings(other ?? connection, configure);

    public ValueTask DisposeAsync() => source.DisposeAsync();
}
