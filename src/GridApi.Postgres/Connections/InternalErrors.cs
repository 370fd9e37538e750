using System.Reflection;
using Npgsql;

namespace GridApi.Postgres.Connections;

/// <summary>
/// Npgsql takes every SQLSTATE of the class XX for a dying server, and empties the pool. But XX000 is also what PostGIS and hstore say of
/// one bad value, after which the connection is sound. A server that does die closes its connections, which still empties the pool.
/// </summary>
internal static class InternalErrors
{
    /// <summary>Npgsql has no setting for it, so this edits a private list. It holds for the whole process, which must be ours.</summary>
    public static void KeepConnections()
    {
        var list = typeof(PostgresErrorCodes).GetField("CriticalFailureCodes", BindingFlags.NonPublic | BindingFlags.Static);
        if (list?.GetValue(null) is string[] prefixes && Array.IndexOf(prefixes, "XX") is >= 0 and var at)
        {
            prefixes[at] = PostgresErrorCodes.DataCorrupted;
        }
    }
}
