using GridApi.Postgres.Sql;
using GridApi.Postgres.Tracking;

namespace GridApi.Postgres.Aggregating;

/// <summary>
/// The SQL that applies logged changes to cached groups. The changed rows are grouped as the table's were, once for the added versions
/// and once for the removed ones, and merged with the cached groups by key. Counts and sums are added and subtracted. A group whose count
/// falls to zero is gone, and a sum of no values is null, so both are counted too. A minimum or maximum stays valid unless a removed row
/// may have held it, and a sum unless NaN or infinity was removed. In those cases the merge reports that it is unsafe.
/// </summary>
internal sealed class GroupMergeSql
{
    private const string RowCount = "gridapi_rows";

    public GroupMergeSql(MergeableGroups groups)
    {
        var valueCounts = groups.Parts.Where(part => part.Function is "sum").Select(sum => AggregatePart.Count(CountOf(sum), sum.Argument));
        Groups = groups with { Parts = [.. groups.Parts, .. valueCounts, AggregatePart.Count(RowCount)] };
    }

    /// <summary>The groups, with the counts that merging needs.</summary>
    public MergeableGroups Groups { get; }

    /// <summary>A statement with the merged groups' columns, and <c>is_unsafe</c>.</summary>
    /// <param name="cached">A subquery in brackets with the cached groups.</param>
    /// <param name="changedRows">The FROM item of the changed rows.</param>
    public string Select(string cached, string changedRows)
    {
        var both = $"SELECT 1 AS gridapi_sign, cached.* FROM {cached} AS cached "
            + $"UNION ALL SELECT {ChangedRows.Sign}, changed.* FROM {ChangedRows.WithSigns(Groups.Select(changedRows), "changed")}";
        var columns = Groups.Keys.Select(key => key.Name).Concat(Groups.Parts.Select(part => $"{Merged(part)} AS {part.Name}"));
        var isUnsafe = string.Join(" OR ", Groups.Parts.Select(IsUnsafe).OfType<string>().DefaultIfEmpty("false"));
        var hasRows = Groups.Keys.Count == 0 ? "" : $" HAVING {Net(RowCount)} > 0";
        return $"SELECT {string.Join(", ", columns)}, ({isUnsafe}) IS TRUE AS is_unsafe FROM ({both}) AS sides{Groups.GroupBy}{hasRows}";
    }

    private static string CountOf(AggregatePart sum) => $"{sum.Name}_count";

    private static string Net(string column) => $"sum(CASE WHEN gridapi_sign > 0 THEN {column} ELSE -{column} END)";

    private static string OfSide(AggregatePart part, string side) => $"{part.Function}({part.Name}) FILTER (WHERE gridapi_sign {side} 0)";

    private static string Merged(AggregatePart part) => part.Function switch
    {
        "count" => Net(part.Name),
        "sum" => $"CASE WHEN {Net(CountOf(part))} > 0 THEN {Net(part.Name)} END",
        _ => OfSide(part, ">"),
    };

    private static string? IsUnsafe(AggregatePart part) => part.Function switch
    {
        "min" => $"{OfSide(part, "<")} {SqlNames.Operator(part.Type, "<=")} {OfSide(part, ">")}",
        "max" => $"{OfSide(part, "<")} {SqlNames.Operator(part.Type, ">=")} {OfSide(part, ">")}",

        // x - x is zero only for a finite number.
        "sum" when part.Type.IsNumber => $"{OfSide(part, "<")} - {OfSide(part, "<")} <> 0",
        _ => null,
    };
}
