using GridApi.Postgres.Connections;
using Npgsql;

namespace GridApi.Postgres.Execution;

/// <summary>A connection for one session, not yet open, and what is known about the server behind it.</summary>
internal class ConnectionLease(NpgsqlConnection connection)
{
    public NpgsqlConnection Connection => connection;

    /// <summary>The statements to prepare. Null behind a pooler, where the next transaction may be on another backend.</summary>
    public HotStatements? Hot { get; set; }

    /// <summary>The name of the server, where the database has several.</summary>
    public string? Host { get; init; }

    /// <summary>Follows the server's replay position, should it be a standby.</summary>
    public ReplayMonitor? Replay { get; init; }

    /// <summary>The search path that the connection's settings ask for, or null for the role's own.</summary>
    public SearchPath? SearchPath { get; init; }

    /// <summary>Npgsql's <c>Encoding</c> setting on an application's connection, which must be checked. Null on GridApi's own.</summary>
    public string? DriverEncoding { get; set; }

    /// <summary>Whether the application begins and ends a transaction that writes, so that the session must not.</summary>
    public virtual bool IsInAppTransaction => false;

    public virtual Task OpenAsync(CancellationToken ct) => connection.OpenAsync(ct);

    /// <summary>Gives the connection back, and rolls back the session's transaction if it has one.</summary>
    public virtual ValueTask ReturnAsync(bool hasTransaction) => connection.DisposeAsync();
}
