using GridApi.Core.Errors;
using GridApi.Postgres.Execution;

namespace GridApi.AspNetCore.Runtime;

/// <summary>Replaces the served grids when the database's schema has changed.</summary>
internal interface ICatalogWatcher
{
    /// <summary>The error for every request while the catalog has not been read yet, or null once it has.</summary>
    ValueTask<RequestException?> FindNotReadyErrorAsync(CancellationToken ct);

    /// <summary>Waits for a check of the schema that begins after this call. Returns false if it failed or took too long.</summary>
    Task<bool> CheckAsync(QueryContext context);

    /// <summary>A rate-limited <see cref="CheckAsync"/>, for a cause that any caller can trigger, such as an unknown field.</summary>
    Task CheckThrottledAsync(CancellationToken ct);
}
