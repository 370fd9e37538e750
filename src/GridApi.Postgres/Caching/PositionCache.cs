using GridApi.Postgres.Execution;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Caching;

/// <summary>Where rows stand in one order of one filter: bookmarks where an index gives the order, and else a block of keys.</summary>
/// <param name="IsOrderCostly">Whether even the first window must sort many rows.</param>
internal sealed record Positions(bool IsOrderCostly)
{
    public Bookmarks Bookmarks { get; init; } = Bookmarks.None;

    public KeyBlock? KeyBlock { get; init; }

    public long Bytes => Bookmarks.Bytes + (KeyBlock?.Bytes ?? 0);

    /// <summary>Whether the slice can be read from these positions without computing more.</summary>
    public bool Serve(Slice slice) => IsOrderCostly ? KeyBlock?.Covers(slice) is true : Bookmarks.Serves(slice.Offset);
}

/// <summary>
/// One request's use of its query's cached positions. It finds those that are missing, and applies logged changes to them.
/// </summary>
internal sealed class PositionCache(RequestCache cache, OrderedRows rows)
{
    // In the planner's units, about ten milliseconds for the first window.
    private const double CostlyOrder = 2_000;

    // Folding means applying the logged changes to the cached positions. It costs about as much as forty requests spend reading those
    // entries.
    private const int MinEntriesToFold = 100;
    private const int MarksPerEntry = 40;

    public CacheLookup<Positions> Lookup { get; } =
        cache.Open<Positions>(new("positions", rows.Ordered, rows.Filter), cache.MaxPositionAge);

    private Session Session => cache.Session;

    /// <summary>What a key block holds of each row.</summary>
    private IReadOnlyList<OrderTerm> BlockColumns => Lookup.ChangedRows is { CanCorrect: true } ? [.. rows.Key, .. rows.Terms] : rows.Key;

    /// <summary>The positions that this snapshot may use, with the logged changes applied. They are empty where none are cached.</summary>
    public async Task<Positions> GetAsync()
    {
        await cache.CheckAsync(Lookup);
        switch (Lookup.Validity)
        {
            case Validity.None:
                var firstWindow = rows.Select([], new(0, 100));
                var isCostly = rows.Key.Count > 0 && (await QueryPlan.OfAsync(firstWindow, Session)).Cost > CostlyOrder;
                Lookup.StartFrom(new(isCostly));
                break;
            case Validity.Correctable:
                await FoldAsync();
                break;
        }

        // An empty entry saved no work, so it is not recorded as a cache hit.
        var positions = Lookup.Candidate!.Value;
        return positions.Bytes > 0 ? Lookup.Use() : positions;
    }

    /// <summary>Makes bookmarks up to the row at an index. Returns the number of rows, if the walk met the end first.</summary>
    public async Task<long?> WalkAsync(long index)
    {
        long? total = null;
        await Lookup.BuildAsync(async () =>
        {
            var positions = await GetAsync();
            if (!positions.Bookmarks.Serves(index))
            {
                var walk = new BookmarkWalk(Session, rows, positions.Bookmarks, marks => Update(positions with { Bookmarks = marks }));
                total = await walk.ExtendAsync(index);
            }
        });
        return total;
    }

    /// <summary>Sorts once for a block of keys around the slice, unless another request has just done so.</summary>
    public Task ReadKeyBlockAsync(Slice slice, long? count, DateTimeOffset? countStaleAsOf) => Lookup.BuildAsync(async () =>
    {
        var positions = await GetAsync();
        if (!positions.Serve(slice))
        {
            // The block may be counted back from the last row, and is then only as right as the count.
            var block = await KeyBlock.ReadAsync(Session, rows, BlockColumns, slice, count);
            Lookup.Store(new(IsOrderCostly: true) { KeyBlock = block }, block.Bytes, countStaleAsOf);
        }
    });

    public void DropKeyBlock() => Lookup.Store(new(IsOrderCostly: true));

    /// <summary>Applies the logged changes to the cached positions once there are many, so that later requests read fewer.</summary>
    public Task FoldIfDueAsync()
    {
        Lookup.Renew();
        if (Lookup.Validity is not Validity.Correctable)
        {
            return Task.CompletedTask;
        }

        var positions = Lookup.Candidate!.Value;
        var marks = positions.KeyBlock?.Keys.Count ?? positions.Bookmarks.Marks.Length;
        var isDue = Lookup.Changes!.Entries >= Math.Max(MinEntriesToFold, marks / MarksPerEntry);
        return isDue ? Lookup.TryBuildAsync(FoldAsync) : Task.CompletedTask;
    }

    private async Task FoldAsync()
    {
        var positions = Lookup.Candidate!.Value;
        if (positions.Bytes > 0)
        {
            Lookup.Use();
        }

        if (positions.KeyBlock is { } block)
        {
            var changes = await PositionChange.ReadAsync(Session, Lookup, rows, BlockColumns, block.Keys);
            positions = positions with { KeyBlock = block.Apply(changes) };
        }
        else if (positions.Bookmarks.Marks is [_, ..] marks)
        {
            var changes = await PositionChange.ReadAsync(Session, Lookup, rows, rows.Terms, [.. marks.Select(mark => mark.Position)]);
            positions = positions with { Bookmarks = positions.Bookmarks.Apply(changes) };
        }

        Lookup.Store(positions, positions.Bytes);
    }

    /// <summary>Stores positions that were added to the cached ones. They are only as recent as those.</summary>
    private void Update(Positions positions) => Lookup.Store(positions, positions.Bytes, Lookup.StaleAsOf);
}
