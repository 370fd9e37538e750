using GridApi.AspNetCore.Admission;
using GridApi.Core.Errors;
using GridApi.Postgres.Execution;

namespace GridApi.AspNetCore.Runtime;

/// <summary>The readiness check. Concurrent calls share one probe, so that they cannot exhaust the connection pool.</summary>
internal sealed class Readiness(Database database, ICatalogWatcher watcher, Drain drain)
{
    private static readonly TimeSpan ProbeTimeout = TimeSpan.FromSeconds(5);

    private readonly Lock gate = new();
    private Task<bool>? probe;

    /// <summary>Why requests cannot be served, or null when they can.</summary>
    public async Task<RequestException?> FindNotReadyErrorAsync(CancellationToken ct)
    {
        if ((drain.Error ?? await watcher.FindNotReadyErrorAsync(ct)) is { } error)
        {
            return error;
        }

        var isReachable = await SharedProbe().WaitAsync(ct);
        return isReachable ? null : new(ErrorCode.DatabaseUnavailable, "The database does not answer. Check that it is running.");
    }

    private Task<bool> SharedProbe()
    {
        lock (gate)
        {
            return probe = probe is { IsCompleted: false } ? probe : IsReachableAsync();
        }
    }

    // A pool whose connections are all in use needs no probe, and has no connection left for one.
    private async Task<bool> IsReachableAsync()
    {
        for (var tries = 0; !database.IsSaturated; tries++)
        {
            try
            {
                return await database.RunAsync(ProbeTimeout, session => session.ScalarAsync<bool>(new("SELECT true")), new());
            }
            catch (RequestException failure)
            {
                if (tries > 0 || failure.InnerException is not DeadConnectionException)
                {
                    return database.IsSaturated;
                }
            }
        }

        return true;
    }
}
