using GridApi.Core.Extending;
using GridApi.Core.Grids.Aggregates;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Queries;
using GridApi.Core.Schema;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;
using GridApi.Postgres.Windows;

namespace GridApi.Postgres.Grouping;

/// <summary>
/// Builds a subquery with a row for each group, in one scan. It holds the parts of aggregates, such as an average's sum and count,
/// so that the statement around it can finish them for each group, and merge them for the totals.
/// </summary>
internal sealed class GroupedRows
{
    private readonly BoundQuery query;
    private readonly BoundGroups groups;
    private readonly string where;
    private readonly SelectList cells = new('v');
    private readonly SelectList pivotParts = new('p');
    private readonly SelectList parts = new('a');
    private readonly List<string> keys;
    private readonly List<string> pivots;
    private readonly Dictionary<PivotKey, string> pivotTests = [];

    public GroupedRows(
        BoundQuery query, SqlEnvironment environment, Condition filter, IReadOnlyList<GroupKey> by, IReadOnlyList<GroupKey> pivotBy)
    {
        (this.query, groups, Scope) = (query, query.Groups!, new(query.Grid, environment, new()));
        where = filter == Condition.True ? "" : $" WHERE {ConditionTranslator.Translate(filter, Scope)}";
        keys = [.. by.Select(key => cells.Add(Scope.Comparable(key.Operand)))];
        pivots = [.. pivotBy.Select(key => cells.Add(Scope.Comparable(key.Operand)))];
        Keys = [.. by.Zip(keys, (key, name) =>
            new ResultOperand($"g.{name}", key.Operand.Type, key.Operand.IsNullable, key.Operand.Collation))];
        Merges = groups.Aggregates.All(aggregate => aggregate.Function.IsDecomposable);
    }

    public SqlScope Scope { get; }

    public IReadOnlyList<ResultOperand> Keys { get; }

    /// <summary>Whether the totals follow from the groups.</summary>
    public bool Merges { get; }

    /// <summary>The subquery, with all that has been asked of it so far.</summary>
    public string From
    {
        get
        {
            // A pivot tests its keys once for each column. That is done on few rows where it can be, and else on keys worked out once.
            var fence = pivots.Count > 0 && !Merges ? " OFFSET 0" : "";
            var rows = $"(SELECT {string.Join(", ", cells.Named)} FROM {Scope.From}{where}{fence})";
            return $"{Group(GroupsTwice ? Group(rows, [.. keys, .. pivots], pivotParts) : rows, keys, parts)} AS g";
        }
    }

    private bool GroupsTwice => pivots.Count > 0 && Merges;

    public ResultOperand CountRows() => new(Count.Of(new Aggregation(this, null, null, false), "*"), DataType.Int8, false);

    public ResultOperand Value(GroupColumn column, bool overAllGroups = false)
    {
        var function = column.Aggregate.Function;
        Scope.Facts = function switch
        {
            NumericAggregate => Scope.Facts with { MayOverflow = true },
            SqlAggregate => Scope.Facts with { HasCustomSql = true, MayRaiseAnything = true },
            _ => Scope.Facts,
        };
        return new(function.ToSql(new Aggregation(this, column.Aggregate, column.Key, overAllGroups)), column.Aggregate.Type);
    }

    /// <summary>The order of one of the keys, as its field sorts.</summary>
    public OrderTerm Sorted(SortKey key, GroupKey of) =>
        OrderTerm.Of(key with { Collation = key.Operand.Type.Kind is FieldType.Text ? of.Field.SortCollation : null }, Scope);

    private static string Group(string rows, List<string> by, SelectList values) =>
        $"(SELECT {string.Join(", ", by.Distinct().Concat(values.Named))} FROM {rows} AS s" +
        (by.Count == 0 ? ")" : $" GROUP BY {string.Join(", ", by.Distinct())})");

    private string TestOf(PivotKey key) => pivotTests.TryGetValue(key, out var test) ? test : pivotTests[key] = string.Join(
        " AND ",
        key.Parts.Zip(pivots, (part, cell) => part.Literal is null
            ? ScalarSql.IsNull(cell, part.Type)
            : $"{cell} {SqlNames.Operator(part.Type, "=")} {Scope.Parameters.Add(part.Literal, SqlNames.Of(part.Type))}"));

    private sealed class Aggregation(GroupedRows rows, BoundAggregate? aggregate, PivotKey? key, bool overAllGroups) : IAggregation
    {
        public DataType Type => aggregate!.Input.Type;

        public string Cell => rows.cells.Add(rows.Scope.Comparable(aggregate!.Input));

        public string SortedCell =>
            rows.cells.Add(OrderTerm.Of(new(aggregate!.Input, false, false) { Collation = aggregate.Field.SortCollation }, rows.Scope).Sql);

        public string Part(string function, string argument, string merge)
        {
            var call = $"{function}({argument})";
            var part = Whole(rows.GroupsTwice ? $"{merge}({rows.pivotParts.Add(call)})" : call);
            return overAllGroups ? $"({merge}({part}) OVER ())" : part;
        }

        public string Whole(string aggregateCall) => $"g.{rows.parts.Add(Filtered(aggregateCall, null))}";

        // Only each cell's own first row is collected, so the array stays small however large the group is.
        public string FirstOrLast(bool isLast)
        {
            var terms = OrderTerm.Of(rows.groups.SourceOrder, rows.query.Grid.Table, rows.Scope)
                .ConvertAll(it => isLast ? it.Reversed() : it);
            var sets = string.Join(", ", rows.keys.Concat(rows.pivots).Select(rows.cells.SqlOf));
            var order = string.Join(", ", terms.Select(term => term.OrderBy(term.Sql)));
            var isEdge = rows.cells.Add($"row_number() OVER ({(sets.Length > 0 ? $"PARTITION BY {sets} " : "")}ORDER BY {order}) = 1");
            var edges = $"array_agg({Cell} ORDER BY {string.Join(", ", terms.Select(term => term.OrderBy(rows.cells.Add(term.Sql))))})";
            return $"g.{rows.parts.Add($"({Filtered(edges, isEdge)})[1]")}";
        }

        private string Filtered(string call, string? test) =>
            string.Join(" AND ", new[] { test, key is null ? null : rows.TestOf(key) }.OfType<string>()) is { Length: > 0 } tests
                ? $"{call} FILTER (WHERE {tests})"
                : call;
    }

    /// <summary>Names each different expression once.</summary>
    private sealed class SelectList(char prefix)
    {
        private readonly OrderedDictionary<string, string> names = [];

        public IEnumerable<string> Named => names.Select(each => $"{each.Key} AS {each.Value}");

        public string Add(string sql) => names.TryGetValue(sql, out var name) ? name : names[sql] = $"{prefix}{names.Count}";

        public string SqlOf(string name) => names.First(each => each.Value == name).Key;
    }
}
