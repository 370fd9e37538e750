using GridApi.Core.Access;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Settings;
using Microsoft.Extensions.Caching.Memory;

namespace GridApi.AspNetCore.Runtime;

/// <summary>
/// Holds the served grids, and caches each caller's restricted view of them. A request keeps the view that it began with.
/// </summary>
internal sealed class GridHolder(ApiSettings settings, ServedGrids? first, TimeProvider clock) : IDisposable
{
    public const string TokenNeeded = "This needs a token. Send the header 'Authorization: Bearer <token>'.";

    // A view's cache weight is its number of fields, each of which takes some hundreds of bytes.
    private const long MaxWeight = 200_000;
    private const int MinWeight = 50;

    private readonly MemoryCache views = new(new MemoryCacheOptions { SizeLimit = MaxWeight, CompactionPercentage = 0.25 });
    private volatile Snapshot? snapshot = first is null ? null : new(first, clock);

    /// <summary>The settings as they were written, including those of grids that are closed.</summary>
    public ApiSettings Settings => settings;

    /// <summary>False until the database has been read for the first time.</summary>
    public bool HasGrids => snapshot is not null;

    /// <summary>The served grids. Setting it replaces them from the next request on.</summary>
    public ServedGrids Current
    {
        get => Latest.Served;
        set
        {
            snapshot = new(value, clock);
            views.Clear();
        }
    }

    private Snapshot Latest => snapshot ?? throw new InvalidOperationException("The catalog has not been read.");

    public NameIndex<Grid> For(Caller caller)
    {
        var latest = Latest;
        if (latest.Shared is { } shared)
        {
            return shared;
        }

        // The token middleware has already rejected an anonymous caller, unless it was left out of the pipeline.
        if (ReferenceEquals(caller, Caller.Anonymous))
        {
            throw new RequestException(ErrorCode.Unauthenticated, TokenNeeded);
        }

        var key = latest.Served.KeyOf(caller);
        return views.GetOrCreate((latest, key), entry =>
        {
            entry.Size = MinWeight + (key.Length / 10) + latest.Served.Unrestricted.Sum(grid => grid.Fields.Count);
            return latest.Served.For(caller, clock);
        })!;
    }

    public void Dispose() => views.Dispose();

    private sealed class Snapshot(ServedGrids served, TimeProvider clock)
    {
        public ServedGrids Served { get; } = served;

        /// <summary>Everyone's view, where there is no <c>auth</c>.</summary>
        public NameIndex<Grid>? Shared { get; } = served.Settings.Auth is null ? served.For(Caller.Anonymous, clock) : null;
    }
}
