using GridApi.Core.Extending;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Aggregates;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Queries;
using GridApi.Core.Schema;
using GridApi.Postgres.Aggregating;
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
    private readonly string? filter;
    private readonly SelectList cells = new('v');
    private readonly SelectList pivotParts = new('p');
    private readonly SelectList parts = new('a');
    private readonly List<string> keys;
    private readonly List<string> pivots;
    private readonly Dictionary<PivotKey, string> pivotPredicates = [];
    private readonly Dictionary<string, AggregatePart> mergeableParts = [];

    public GroupedRows(
        BoundQuery query, SqlEnvironment environment, Condition filter, IReadOnlyList<GroupKey> by, IReadOnlyList<GroupKey> pivotBy)
    {
        this.query = query;
        groups = query.Groups!;
        Scope = new(query.Grid, environment, new());
        this.filter = filter == Condition.True ? null : ConditionTranslator.Translate(filter, Scope);
        keys = [.. by.Select(key => cells.Add(Scope.Comparable(key.Operand)))];
        pivots = [.. pivotBy.Select(key => cells.Add(Scope.Comparable(key.Operand)))];
        Keys = [.. by.Zip(keys, (key, name) =>
            new ResultOperand($"g.{name}", key.Operand.Type, key.Operand.IsNullable, key.Operand.Collation))];
        CanMergeTotals = groups.Aggregates.All(aggregate => aggregate.Function.IsDecomposable);
    }

    public SqlScope Scope { get; }

    public IReadOnlyList<ResultOperand> Keys { get; }

    /// <summary>Whether the totals can be merged from the groups' aggregates, without another scan.</summary>
    public bool CanMergeTotals { get; }

    /// <summary>Whether a pivot first groups by its own keys too, so that its column conditions are tested on few rows.</summary>
    private bool GroupsTwice => pivots.Count > 0 && CanMergeTotals;

    /// <summary>Citus cannot merge the shards' minimums of an enum, so their rows are gathered first.</summary>
    private bool AggregatesOnCoordinator => query.Grid.Table.MayReadShards
        && groups.Aggregates.Any(aggregate => aggregate is { Function: MinMax, Input.Type.Kind: FieldType.Enum });

    /// <summary>
    /// The subquery, with every key and aggregate that has been added so far. The statement around it must name it <c>g</c>.
    /// </summary>
    public GroupedQuery ToQuery()
    {
        var rows = RowsOf(Scope.From);
        var subquery = Group(GroupsTwice ? Group(rows, [.. keys, .. pivots], pivotParts) : rows, keys, parts);

        // Cached groups are keyed by text, and equal geometries may differ in their text.
        var isMergeable =
            pivots.Count == 0 && mergeableParts.Count == parts.Count && Keys.All(key => key.Type.Kind is not FieldType.Geometry);
        List<(string, DataType)> keyColumns = [.. keys.Zip(Keys, (name, key) => (name, key.Type)).DistinctBy(column => column.name)];
        return new(new(subquery, Scope.Parameters), filter)
        {
            Mergeable = isMergeable ? new(Scope.From, RowsOf, keyColumns, [.. mergeableParts.Values]) : null,
        };
    }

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

    /// <summary>The label of a key, which is the same in all of a group's rows. It is joined, which also works across shards.</summary>
    public ResultOperand Label(Reference reference)
    {
        var path = FieldPath.To(new(null, reference.Relation), reference.Display);
        var text = cells.Add(DisplayText.Of(new FieldOperand(reference.Display with { Path = path }), Scope));
        return new($"g.{parts.Add($"min({text})")}", DataType.Text);
    }

    /// <summary>The order of one of the keys, as its field sorts.</summary>
    public OrderTerm Sorted(SortKey key, GroupKey groupKey) =>
        OrderTerm.Of(key with { Collation = key.Operand.Type.Kind is FieldType.Text ? groupKey.Field.SortCollation : null }, Scope);

    private static string Group(string rows, List<string> by, SelectList values) =>
        $"(SELECT {string.Join(", ", by.Distinct().Concat(values.Named))} FROM {rows} AS s" +
        (by.Count == 0 ? ")" : $" GROUP BY {string.Join(", ", by.Distinct())})");

    private string RowsOf(string from)
    {
        // A pivot tests its keys once for each column. OFFSET 0 makes PostgreSQL compute them only once for each row.
        var fence = (pivots.Count > 0 && !CanMergeTotals) || AggregatesOnCoordinator ? " OFFSET 0" : "";
        return $"(SELECT {string.Join(", ", cells.Named)} FROM {from}{(filter is null ? "" : $" WHERE {filter}")}{fence})";
    }

    private string PredicateOf(PivotKey key)
    {
        if (pivotPredicates.TryGetValue(key, out var predicate))
        {
            return predicate;
        }

        return pivotPredicates[key] = string.Join(" AND ", key.Parts.Zip(pivots, (part, cell) => part.Literal is null
            ? ScalarSql.IsNull(cell, part.Type)
            : $"{cell} {SqlNames.Operator(part.Type, "=")} {Scope.Parameters.Add(part.Literal, SqlNames.Of(part.Type))}"));
    }

    private sealed class Aggregation(GroupedRows rows, BoundAggregate? aggregate, PivotKey? key, bool overAllGroups) : IAggregation
    {
        public DataType Type => aggregate!.Input.Type;

        public string Cell => rows.cells.Add(rows.Scope.Comparable(aggregate!.Input));

        public string SortedCell =>
            rows.cells.Add(OrderTerm.Of(new(aggregate!.Input, false, false) { Collation = aggregate.Field.SortCollation }, rows.Scope).Sql);

        public string Mergeable(string function, string argument, string merge)
        {
            var call = $"{function}({argument})";
            var part = OverAllRows(rows.GroupsTwice ? $"{merge}({rows.pivotParts.Add(call)})" : call);
            if (rows.pivots.Count == 0)
            {
                var name = rows.parts.Add(call);
                rows.mergeableParts[name] = new(name, function, argument, PartType(function));
            }

            return overAllGroups ? $"({merge}({part}) OVER ())" : part;
        }

        public string OverAllRows(string aggregateCall) => $"g.{rows.parts.Add(Filtered(aggregateCall, null))}";

        // Only the first row of each group and pivot key is collected, so the array stays small however large the group is.
        public string FirstOrLast(bool isLast)
        {
            var terms = OrderTerm.Of(rows.groups.SourceOrder, rows.query.Grid.Table, rows.Scope)
                .ConvertAll(term => isLast ? term.Reversed() : term);
            var partition = string.Join(", ", rows.keys.Concat(rows.pivots).Select(rows.cells.SqlOf));
            var order = string.Join(", ", terms.Select(term => term.OrderBy(term.Sql)));
            var partitionBy = partition.Length > 0 ? $"PARTITION BY {partition} " : "";
            var isFirstRow = rows.cells.Add($"row_number() OVER ({partitionBy}ORDER BY {order}) = 1");
            var firstValues =
                $"array_agg({Cell} ORDER BY {string.Join(", ", terms.Select(term => term.OrderBy(rows.cells.Add(term.Sql))))})";
            return $"g.{rows.parts.Add($"({Filtered(firstValues, isFirstRow)})[1]")}";
        }

        private DataType PartType(string function) => function switch
        {
            "count" => DataType.Int8,
            "sum" when Type.IsNumber => DataType.Numeric,
            _ => SqlScope.ComparedAs(Type),
        };

        private string Filtered(string call, string? predicate)
        {
            var pivotPredicate = key is null ? null : rows.PredicateOf(key);
            var predicates = string.Join(" AND ", new[] { predicate, pivotPredicate }.OfType<string>());
            return predicates.Length > 0 ? $"{call} FILTER (WHERE {predicates})" : call;
        }
    }

    /// <summary>A select list that gives each distinct expression one alias.</summary>
    private sealed class SelectList(char prefix)
    {
        private readonly OrderedDictionary<string, string> names = [];

        public int Count => names.Count;

        public IEnumerable<string> Named => names.Select(entry => $"{entry.Key} AS {entry.Value}");

        public string Add(string sql) => names.TryGetValue(sql, out var name) ? name : names[sql] = $"{prefix}{names.Count}";

        public string SqlOf(string name) => names.First(entry => entry.Value == name).Key;
    }
}
