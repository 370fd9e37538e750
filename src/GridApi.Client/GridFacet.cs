namespace GridApi;

/// <summary>The values of one field among the matching rows. A number is a <see cref="decimal"/> where it fits one.</summary>
public sealed class GridFacet
{
    /// <summary>Each value with its number of rows, the commonest first.</summary>
    public required IReadOnlyList<(object? Value, long Count)> Values { get; init; }

    /// <summary>Whether there are more values than the limit.</summary>
    public bool HasMore { get; init; }

    /// <summary>For numbers and dates, a histogram. A bucket runs from its first bound up to, but not including, its second.</summary>
    public IReadOnlyList<(object From, object To, long Count)> Buckets { get; init; } = [];
}
