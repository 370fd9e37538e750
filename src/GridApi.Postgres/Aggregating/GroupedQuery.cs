using GridApi.Core.Schema;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Aggregating;

/// <summary>A subquery with a row for each group, around which a statement sorts, limits and finishes the aggregates.</summary>
/// <param name="Subquery">Its SQL in brackets, with all the parameters that the statement around it has so far.</param>
/// <param name="Filter">The predicate for the rows that it reads, or null for all rows.</param>
internal sealed record GroupedQuery(Statement Subquery, string? Filter)
{
    /// <summary>The same groups in a form that logged changes can correct, or null where an aggregate must see all of its rows.</summary>
    public MergeableGroups? Mergeable { get; init; }
}

/// <summary>Groups whose aggregates for two sets of rows can be merged: sums, counts, minimums and maximums.</summary>
/// <param name="From">The FROM clause of the grid's rows.</param>
/// <param name="RowsOf">Gives a subquery in brackets with the keys and the aggregates' inputs, over a FROM clause.</param>
/// <param name="Keys">The columns of that subquery to group by.</param>
/// <param name="Parts">The aggregates.</param>
internal sealed record MergeableGroups(
    string From, Func<string, string> RowsOf, IReadOnlyList<(string Name, DataType Type)> Keys, IReadOnlyList<AggregatePart> Parts)
{
    /// <summary>The keys and the aggregates, by their names and types.</summary>
    public List<(string Name, DataType Type)> Columns => [.. Keys, .. Parts.Select(part => (part.Name, part.Type))];

    public string GroupBy => Keys.Count == 0 ? "" : $" GROUP BY {string.Join(", ", Keys.Select(key => key.Name))}";

    /// <summary>The statement for the groups of the rows in a FROM clause.</summary>
    public string Select(string from)
    {
        var columns = Keys.Select(key => key.Name).Concat(Parts.Select(part => $"{part.Function}({part.Argument}) AS {part.Name}"));
        return $"SELECT {string.Join(", ", columns)} FROM {RowsOf(from)} AS s{GroupBy}";
    }
}

/// <summary>A call of <c>sum</c>, <c>count</c>, <c>min</c> or <c>max</c>, and a type that holds its result.</summary>
internal sealed record AggregatePart(string Name, string Function, string Argument, DataType Type)
{
    public static AggregatePart Count(string name, string argument = "*") => new(name, "count", argument, DataType.Int8);
}
