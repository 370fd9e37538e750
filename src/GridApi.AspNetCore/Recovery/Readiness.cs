using GridApi.AspNetCore.Admission;
using GridApi.Core.Errors;
using GridApi.Postgres.Execution;

namespace GridApi.AspNetCore.Recovery;

/// <summary>Says whether requests can be served. Those who ask at once share one probe, so they cannot crowd the pool.</summary>
internal sealed class Readiness(Database database, CatalogWatcher watcher, Drain drain)
{
    private readonly Lock gate = new();
    private Task<bool>? probe;

    /// <summary>Null when they can.</summary>
    public async Task<RequestException?> RefusalAsync(CancellationToken ct) =>
        drain.Refusal ?? await watcher.RefusalAsync(ct) ?? (await Probe().WaitAsync(ct)
            ? null
            : new(ErrorCode.DatabaseUnavailable, "The database does not answer. Check that it is running."));

    private Task<bool> Probe()
    {
        lock (gate)
        {
            return probe = probe is { IsCompleted: false } ? probe : database.IsReachableAsync(CancellationToken.None);
        }
    }
}
