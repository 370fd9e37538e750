using System.Reflection;
using Npgsql;

namespace GridApi.Postgres.Connections;

/// <summary>
/// Stops Npgsql from clearing its pool after SQLSTATE XX000. It treats the whole class XX as a failing server, but PostGIS and hstore
/// also raise XX000 for one bad value. A server that does fail closes its connections, which still clears the pool.
/// </summary>
internal static class InternalErrors
{
    /// <summary>
    /// Npgsql has no setting for this, so its private list is edited. That affects the whole process, so the library must not call it.
    /// </summary>
    public static void KeepConnections()
    {
        var list = typeof(PostgresErrorCodes).GetField("CriticalFailureCodes", BindingFlags.NonPublic | BindingFlags.Static);
        if (list?.GetValue(null) is string[] prefixes && Array.IndexOf(prefixes, "XX") is >= 0 and var index)
        {
            prefixes[index] = PostgresErrorCodes.DataCorrupted;
        }
    }
}
