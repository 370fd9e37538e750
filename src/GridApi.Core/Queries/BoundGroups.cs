using GridApi.Core.Grids;
using GridApi.Core.Grids.Aggregates;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;

namespace GridApi.Core.Queries;

/// <summary>The groups, totals and pivots of a query, with their names resolved.</summary>
internal sealed record BoundGroups(GroupQuery Query, IReadOnlyList<GroupKey> By, IReadOnlyList<BoundAggregate> Aggregates)
{
    /// <summary>The name that a sort uses for the key of the group level that is listed.</summary>
    public const string KeyName = "_key";

    public const string CountName = "_count";

    public required IReadOnlyList<GroupKey> PivotBy { get; init; }

    /// <summary>The query's filter without the conditions that select the opened groups. Totals are computed over it.</summary>
    public required Condition TotalsFilter { get; init; }

    /// <summary>The order that <c>first</c> and <c>last</c> follow.</summary>
    public required Ordering SourceOrder { get; init; }

    /// <summary>The sort of groups. Each item names their key, their count, an aggregate or a pivot column, exactly.</summary>
    public IReadOnlyList<SortItem> Sort { get; init; } = [];

    /// <summary>The filter on the groups, as a query on a grid whose fields are the groups' columns.</summary>
    public BoundQuery? Having { get; init; }

    /// <summary>The key of the groups that are listed. Null for leaves, and for the one group of all rows.</summary>
    public GroupKey? Level => By.ElementAtOrDefault(Query.Keys.Count);

    public bool HasTotals => Query.WantsTotals && Aggregates.Count > 0;

    /// <summary>The parts of a cache key that distinguish this list of groups or rows from others under the same filter.</summary>
    public IEnumerable<string> Identity =>
    [
        .. By.Take(Query.Keys.Count + 1).Select(key => $"{key.Field.Name} {(key.Operand as BucketOperand)?.Period}"),
        .. Query.Keys.Select(key => key.Json.GetRawText()),
        .. Sort.Where(_ => Query.ListsGroups).Select(item => $"{item.Field.Text} {item.Descending} {item.NullsFirst} {item.Absolute}"),
    ];
}

/// <summary>What rows are grouped or pivoted by. Two rows share a group when its operand is equal, or null, in both.</summary>
internal sealed record GroupKey(string Name, Field Field, Operand Operand, bool Descending)
{
    /// <inheritdoc cref="GroupField.FormatKey"/>
    public Func<string, string>? FormatKey { get; init; }
}

internal sealed record BoundAggregate(string Name, Field Field, Aggregate Function, Operand Input)
{
    public DataType Type => Function.ResultOf(Input.Type);
}
