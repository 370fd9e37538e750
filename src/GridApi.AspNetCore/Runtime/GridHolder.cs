using GridApi.Core.Access;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Settings;
using Microsoft.Extensions.Caching.Memory;

namespace GridApi.AspNetCore.Runtime;

/// <summary>Holds the served grids, and callers' views of them. A request keeps the view that it began with.</summary>
internal sealed class GridHolder(ApiSettings settings, ServedGrids? first, TimeProvider clock) : IDisposable
{
    public const string TokenNeeded = "This needs a token. Send the header 'Authorization: Bearer <token>'.";

    // A view weighs as many as its grids have fields, each some hundreds of bytes.
    private const long MaxWeight = 200_000;
    private const int MinWeight = 50;

    private readonly MemoryCache views = new(new MemoryCacheOptions { SizeLimit = MaxWeight, CompactionPercentage = 0.25 });
    private volatile Edition? schemaVersion = first is null ? null : new(first, clock);

    /// <summary>As they were written, with the grids that are closed.</summary>
    public ApiSettings Settings => settings;

    /// <summary>False until the database has been read for the first time.</summary>
    public bool HasGrids => schemaVersion is not null;

    /// <summary>Setting it serves other grids from the next request on.</summary>
    public ServedGrids Current
    {
        get => Now.Served;
        set
        {
            schemaVersion = new(value, clock);
            views.Clear();
        }
    }

    private Edition Now => schemaVersion ?? throw new InvalidOperationException("The catalog has not been read.");

    public NameIndex<Grid> For(Caller caller)
    {
        var now = Now;
        if (now.Shared is { } shared)
        {
            return shared;
        }

        // The middleware has refused this already, unless a host has left it out.
        if (ReferenceEquals(caller, Caller.Anonymous))
        {
            throw new RequestException(ErrorCode.Unauthenticated, TokenNeeded);
        }

        var key = now.Served.KeyOf(caller);
        return views.GetOrCreate((now, key), entry =>
        {
            entry.Size = MinWeight + (key.Length / 10) + now.Served.Unrestricted.Sum(grid => grid.Fields.Count);
            return now.Served.For(caller, clock);
        })!;
    }

    public void Dispose() => views.Dispose();

    private sealed class Edition(ServedGrids served, TimeProvider clock)
    {
        public ServedGrids Served { get; } = served;

        /// <summary>Everyone's view, where there is no <c>auth</c>.</summary>
        public NameIndex<Grid>? Shared { get; } = served.Settings.Auth is null ? served.For(Caller.Anonymous, clock) : null;
    }
}
