using GridApi.Postgres.Execution;

namespace GridApi.Postgres.Replicas;

internal static class ConnectionSources
{
    /// <summary>A pool for a connection with one host, and a replica set for one with several.</summary>
    public static IConnectionSource Create(string connection)
    {
        var settings = ConnectionPool.ReadSettings(connection);
        var hosts = settings.Builder.Host?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
        return hosts.Length > 1 ? new ReplicaSet(connection, settings, hosts) : new ConnectionPool(connection, settings);
    }
}
