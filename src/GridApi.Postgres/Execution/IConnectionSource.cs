using GridApi.Postgres.Connections;
using Npgsql;

namespace GridApi.Postgres.Execution;

/// <summary>Where a database's connections come from: one pool, a primary with its standbys, or an application's own context.</summary>
internal interface IConnectionSource : IAsyncDisposable
{
    /// <summary>The most connections that can be in use at once, on each server.</summary>
    int PoolSize { get; }

    /// <summary>Chooses a connection for the work. The work opens it and returns it.</summary>
    Task<T> UseAsync<T>(QueryContext context, bool writes, Func<ConnectionLease, Task<T>> work);

    /// <summary>Starts the prepared statements afresh, after the catalog has been read.</summary>
    /// <param name="isDirect">Whether connections reach PostgreSQL itself rather than a pooler.</param>
    /// <param name="isReload">Whether open connections may hold statements that were prepared for an earlier schema.</param>
    Task ResetStatementsAsync(bool isDirect, bool isReload);

    /// <summary>Makes a source of connections outside the pool, to the server that takes writes.</summary>
    /// <param name="connection">Another connection to use, or null for this source's own.</param>
    /// <param name="configure">Changes the new source's settings.</param>
    PrimarySource CreatePrimarySource(string? connection, Action<NpgsqlConnectionStringBuilder> configure);
}
