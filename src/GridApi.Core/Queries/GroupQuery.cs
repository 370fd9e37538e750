using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Aggregates;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Queries;

/// <summary>A query's groups, totals and pivots as they were read, before validation and binding.</summary>
internal sealed record GroupQuery
{
    public IReadOnlyList<GroupField> By { get; init; } = [];

    /// <summary>The key of each group that has been opened, outermost first.</summary>
    public IReadOnlyList<InputValue> Keys { get; init; } = [];

    public IReadOnlyList<AggregateItem> Aggregates { get; init; } = [];

    public IReadOnlyList<GroupField> PivotBy { get; init; } = [];

    public GroupOptions Options { get; init; } = new();

    /// <summary>The separator between the keys and the aggregate in a pivot column's name.</summary>
    public string Separator { get; init; } = "_";

    public bool WantsTotals { get; init; } = true;

    /// <summary>A grid's pivot mode, which never shows leaves: with nothing to group by, all rows are one group.</summary>
    public bool HidesLeaves { get; init; }

    /// <summary>Whether the request is rejected if there are more groups than the window holds.</summary>
    public bool NeedsAllGroups { get; init; }

    /// <summary>A client's filters on pivot columns: the names of those columns, and a reader as in <see cref="Having"/>.</summary>
    public (IReadOnlyList<string> Columns, Func<DialectContext, Filter?> Read)? PivotFilter { get; init; }

    /// <summary>Functions that read the filters on the groups. They run during binding, since they need the groups' columns.</summary>
    public IReadOnlyList<Func<DialectContext, Filter?>> Having { get; init; } = [];

    public bool HasOnlyTotals => By.Count + PivotBy.Count == 0 && !HidesLeaves;

    public bool ListsGroups => Keys.Count < By.Count || (HidesLeaves && By.Count == 0);

    /// <summary>
    /// The aggregate that a pivot column of this name would belong to. Whether the column exists is known only once the rows are read.
    /// </summary>
    public AggregateItem? PivotedIn(string name) => PivotBy.Count == 0
        ? null
        : Aggregates.Where(item => name.EndsWith(Separator + item.Name, StringComparison.Ordinal)).MaxBy(item => item.Name.Length);
}

internal sealed record GroupField(FieldName Field, Bucket? Bucket = null)
{
    /// <summary>The member that holds the key, where that is not the field's own name.</summary>
    public string? Name { get; init; }

    /// <summary>Turns a key's text into what a pivot's column shows, where the two differ.</summary>
    public Func<string, string>? FormatKey { get; init; }

    /// <summary>The order of a pivot's columns.</summary>
    public bool Descending { get; init; }
}

/// <summary>One requested aggregate. Without <c>As</c>, its name is made of the field's and the function's.</summary>
internal sealed record AggregateItem(FieldName Field, Aggregate Function, string? As, InputPath Path)
{
    public string Name => As ?? $"{Field.Text}_{Function.Name}";
}
