using GridApi.Core.Errors;

namespace GridApi.AspNetCore.Recovery;

/// <summary>Replaces the served grids when the database's schema has changed.</summary>
internal interface ICatalogWatcher
{
    /// <summary>Null once the database has been read.</summary>
    ValueTask<RequestException?> RefusalAsync(CancellationToken ct);

    /// <summary>Waits for a check that begins after this call. False where that failed, or takes long.</summary>
    Task<bool> CheckAsync(CancellationToken ct);

    /// <summary>For a doubt that any caller can raise: it is checked only while such doubts are rare.</summary>
    Task CheckIfIdleAsync(CancellationToken ct);
}
