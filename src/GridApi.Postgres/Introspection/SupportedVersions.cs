using GridApi.Core.Errors;

namespace GridApi.Postgres.Introspection;

/// <summary>Rejects a PostgreSQL server that is too old.</summary>
internal static class SupportedVersions
{
    // Older versions have no count of generic plans, no state of a standby's replay and no multirange.
    private const int Oldest = 14;

    public static void Require(Version server)
    {
        if (server.Major < Oldest)
        {
            throw new SetupException($"The database runs PostgreSQL {server}. Upgrade it: GridApi needs version {Oldest} or later.");
        }
    }
}
