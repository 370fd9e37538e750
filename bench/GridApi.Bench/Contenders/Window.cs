namespace GridApi.Bench.Contenders;

/// <summary>A request for rows, in no contender's words. The id ends the sort, in the same direction.</summary>
internal sealed record Window(string Sort, int Start)
{
    public const int Size = 100;

    public static IReadOnlyList<string> Fields { get; } =
        ["id", "customer", "status", "region", "quantity", "total", "discount", "is_gift", "ordered_at", "shipped_on", "note"];

    public bool Descending { get; init; }

    public bool Counted { get; init; } = true;

    /// <summary>Keeps only the paid orders from before this instant, in ISO 8601.</summary>
    public string? PaidBefore { get; init; }

    public string Direction => Descending ? "desc" : "asc";

    /// <summary>Windows at random positions, which the seed fixes.</summary>
    public static Window[] Jumps(string sort, int count, int rows, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => new Window(sort, (int)(random.NextDouble() * (rows - Size))))];
    }
}
