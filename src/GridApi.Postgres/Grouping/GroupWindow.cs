using System.Text.Json;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Queries;
using GridApi.Postgres.Aggregating;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;
using GridApi.Postgres.Windows;
using Npgsql;

namespace GridApi.Postgres.Grouping;

/// <summary>The statement for a window of one level's groups, and the writer of its rows.</summary>
internal sealed class GroupWindow : IDisposable
{
    private readonly BoundQuery query;
    private readonly BoundGroups groups;
    private readonly GroupedRows rows;
    private readonly ResultCells cells = new();
    private readonly GroupRowWriter writer;
    private readonly List<(string Name, int Ordinal)> totals = [];
    private readonly List<OrderTerm> order;
    private readonly string having;
    private readonly List<GroupColumn> shown;

    public GroupWindow(BoundQuery query, SqlEnvironment environment, IReadOnlyList<GroupColumn>? pivot)
    {
        this.query = query;
        groups = query.Groups!;
        rows = new(query, environment, query.Filter, groups.Level is { } level ? [level] : [], pivot is null ? [] : groups.PivotBy);
        shown = ColumnsOf(groups, pivot);
        writer = new(query, cells, rows, shown);
        if (groups is { HasTotals: true, Having: null } && rows.CanMergeTotals)
        {
            totals = shown.ConvertAll(column => (column.Name, cells.Add(rows.Value(column, overAllGroups: true))));
        }

        var columnsByName = ColumnsOf(groups, null).Concat(pivot ?? []).ToDictionary(column => column.Name);
        order = Order(columnsByName);
        having = groups.Having is { } filter ? HavingSql(rows, filter, columnsByName) : "";
    }

    /// <summary>Whether every group must be made before the first is known, so that counting them costs nothing more.</summary>
    public bool SeesAllGroups => totals.Count > 0 || groups.Sort is [{ Field.Text: not BoundGroups.KeyName }, ..];

    /// <summary>The FROM and WHERE clauses.</summary>
    public Statement Matching => new($"FROM {rows.ToQuery().Subquery.Sql} AS g{having}", rows.Scope.Parameters);

    /// <summary>The aggregate columns, then the pivot's. A browser grid's pivot shows no aggregate of a whole group.</summary>
    public static List<GroupColumn> ColumnsOf(BoundGroups groups, IReadOnlyList<GroupColumn>? pivot) =>
    [
        .. groups.Aggregates
            .Where(_ => pivot is null || !groups.Query.Options.HasOnlyPivotColumns)
            .Select(aggregate => new GroupColumn(aggregate.Name, aggregate)),
        .. pivot ?? [],
    ];

    /// <summary>What follows the groups in a FROM clause, to keep those that match a filter on their columns.</summary>
    public static string HavingSql(GroupedRows rows, BoundQuery filter, Dictionary<string, GroupColumn> columnsByName)
    {
        string ValueOf(Field field) => field.Name switch
        {
            BoundGroups.CountName => rows.CountRows().Sql,
            var name when columnsByName.TryGetValue(name, out var column) => rows.Value(column).Sql,
            _ => $"NULL::{SqlNames.Of(SqlScope.ComparedAs(field.Type))}",
        };

        // The filter's grid is made up from the groups' columns, so it must not be recorded as a table that the statement reads.
        var facts = rows.Scope.Facts;
        var scope = new SqlScope(filter.Grid, rows.Scope.Environment, rows.Scope.Parameters) { Facts = facts };
        var values = filter.Grid.Fields.Select(field => $"{ValueOf(field)} AS {field.Column}");
        return $", LATERAL (SELECT {string.Join(", ", values)}) AS {scope.Alias} " +
            $"WHERE {ConditionTranslator.Translate(filter.Filter, scope)}";
    }

    /// <summary>The statement for a window of the groups. If it counts, its last column is the number of groups.</summary>
    public AggregateRead Read(long start, long limit, bool counts)
    {
        var sort = order.Count == 0 ? "" : $" ORDER BY {string.Join(", ", order.Select(term => term.OrderBy(term.Sql)))}";
        string Select(string source, SqlParameters parameters) =>
            $"SELECT {cells.Selected}{(counts ? ", count(*) OVER ()" : "")} FROM {source} AS g{having}{sort} " +
            $"LIMIT {parameters.Add(limit)}{(start > 0 ? $" OFFSET {parameters.Add(start)}" : "")}";

        return new("groups", rows.ToQuery(), Select) { Shape = Shape() };
    }

    public void Write(NpgsqlDataReader reader, Utf8JsonWriter json) => writer.Write(reader, json);

    /// <summary>Reads the totals that came with the groups. Returns null where they need a statement of their own.</summary>
    public byte[]? ReadTotals(NpgsqlDataReader reader) => totals.Count == 0 ? null : cells.ToObject(reader, totals);

    public void Dispose() => cells.Dispose();

    /// <summary>
    /// The part of the cache key that covers what <see cref="GroupRowWriter"/> adds to a row besides the statement's cells.
    /// </summary>
    private string Shape() => JsonSerializer.Serialize<object?[]>(
    [
        groups.Query.Options.ToString(),
        groups.Query.Keys.Select(key => key.Json.GetRawText()),
        groups.Query.HidesLeaves,
        groups.Query.NeedsAllGroups,
        groups.By.Select(key => key.Name),
        shown.Select(column => column.Name),
        query.Query.HasRowIds,
    ]);

    private List<OrderTerm> Order(Dictionary<string, GroupColumn> columnsByName)
    {
        if (groups.Level is not { } level)
        {
            return [];
        }

        static SortKey By(Operand operand, SortItem item) =>
            new(operand, item.Descending, item.NullsFirst ?? !item.Descending) { IsAbsolute = item.Absolute };

        // A pivot column that the filter has taken away is null in every group, and orders nothing.
        var terms = groups.Sort.Select(item => item.Field.Text switch
        {
            BoundGroups.KeyName => rows.Sorted(By(rows.Keys[0], item), level),
            BoundGroups.CountName => OrderTerm.Of(By(rows.CountRows(), item), rows.Scope),
            var name => columnsByName.TryGetValue(name, out var column) ? OrderTerm.Of(By(rows.Value(column), item), rows.Scope) : null,
        }).OfType<OrderTerm>().ToList();

        // The field's sort collation may treat two different keys as equal, so the key itself breaks the tie.
        var descending = !query.Grid.BreaksTiesAscending && terms is [.., { Descending: true }];
        var tie = new SortKey(rows.Keys[0], descending, !descending);
        return [.. terms.Append(rows.Sorted(tie, level)).Append(OrderTerm.Of(tie, rows.Scope)).DistinctBy(term => term.Sql)];
    }
}
