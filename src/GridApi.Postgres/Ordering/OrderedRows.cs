using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Queries;
using GridApi.Core.Schema;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Ordering;

/// <summary>The rows that a query matches, in its order. It writes the statements that take slices of them.</summary>
internal sealed class OrderedRows
{
    private readonly SqlScope scope;
    private readonly bool mayUseIndex;

    // Set where a rollup is selected but not filtered or sorted by: the grid, and a FROM clause without it that is enough to pick the
    // rows.
    private readonly (Grid Grid, string From)? picking;

    public OrderedRows(BoundQuery query, SqlEnvironment environment)
    {
        var table = query.Grid.Table;
        Environment = environment;
        scope = new(query.Grid, environment, new());
        Filter = query.Filter == Condition.True ? null : ConditionTranslator.Translate(query.Filter, scope);
        Matching = new($"FROM {scope.From}{Where(null)}", scope.Parameters);
        Terms = OrderTerm.Of(query.Order, table, scope);
        Key = [.. JoinKey(query).Select(field => OrderTerm.Of(new SortKey(new FieldOperand(field), false, false), scope))];
        From = scope.From;
        Ordered = new($"FROM {From}{Where(null)}{OrderBy(Terms)}", scope.Parameters);

        var joins = scope.Joins;
        var rollups = scope.Rollups;
        Columns = [.. query.Fields.Select(field => ShardSql.JoinedLabel(field, scope) ?? scope.ForSelectList(field))];
        picking = scope.Rollups > rollups ? (query.Grid, scope.Source + joins) : null;

        // A view's indexes are its tables', and its key most likely has one. Those of a foreign table are unknown.
        mayUseIndex = Terms is [{ Column: { } column }, ..]
            && (table.HasForeignRows
                || table.Indexes.Any(index => index.Method == "btree" && index.Columns.Contains(column))
                || (table.Kind is TableKind.View && query.Grid.Key is [var key, ..] && key.Column == column));
    }

    public SqlEnvironment Environment { get; }

    public IReadOnlyList<OrderTerm> Terms { get; }

    /// <summary>The alias of the grid's own rows.</summary>
    public string Alias => scope.Alias;

    /// <summary>The columns of a unique index, by which a row can be fetched. Empty where there are none.</summary>
    public IReadOnlyList<OrderTerm> Key { get; }

    /// <summary>The query's predicate, or null where all rows match.</summary>
    public string? Filter { get; }

    /// <summary>The grid's rows, with the joins that the filter and the order need.</summary>
    public string From { get; }

    /// <summary>The FROM, WHERE and ORDER BY clauses.</summary>
    public Statement Ordered { get; }

    /// <summary>The SQL of each of the query's fields.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The facts of the filter, the order and the columns together.</summary>
    public StatementFacts Facts => scope.Parameters.Facts;

    /// <summary>The FROM and WHERE clauses.</summary>
    public Statement Matching { get; }

    /// <summary>
    /// Selects the expressions for a slice, in the query's order. A backward slice has one more column, its number of rows,
    /// since its reader must know which row is the farthest before it reaches the last.
    /// </summary>
    public Statement Select(IReadOnlyList<string> expressions, Slice slice) => SelectFrom(expressions, slice, scope.From);

    /// <summary>
    /// Like <see cref="Select"/>, but it picks the rows first, so that a selected rollup is computed only for the rows that are returned.
    /// </summary>
    public Statement SelectWindow(IReadOnlyList<string> expressions, Slice slice)
    {
        if (picking is not var (grid, from))
        {
            return Select(expressions, slice);
        }

        // Citus joins no rollup to a subquery with a LIMIT.
        if (Facts.Tables.Any(table => table.Distribution is not null))
        {
            return Key.Count == 0
                ? Select(expressions, slice)
                : SelectDeferred(slice.IsBackward ? [.. expressions, "count(*) OVER ()"] : expressions, slice);
        }

        var names = RowSource.Names(grid).ToList();
        var rows = SelectFrom(names.ConvertAll(name => $"{scope.Alias}.{name}"), slice, from);
        if (slice.IsBackward)
        {
            names.Add(SqlNames.Quote(RowMembers.FreeName("_found", grid.Table)));
            expressions = [.. expressions, $"{scope.Alias}.{names[^1]}"];
        }

        var source = $"({rows.Sql}) AS {scope.Alias}({string.Join(", ", names)}){scope.Joins}";
        return rows with { Sql = $"SELECT {string.Join(", ", expressions)} FROM {source}{OrderBy(Terms)}" };
    }

    private Statement SelectFrom(IReadOnlyList<string> expressions, Slice slice, string from)
    {
        var parameters = scope.Parameters.Copy();
        var terms = slice.IsBackward ? [.. Terms.Select(term => term.Reversed())] : Terms;
        var runs = Runs(terms, slice.Past, parameters);
        if (slice.Within?.Invoke(parameters) is { } within)
        {
            runs = runs.ConvertAll(run => run with { Predicate = run.Predicate is null ? within : $"{run.Predicate} AND {within}" });
        }

        var limit = parameters.Add(slice.Limit);
        var offset = slice switch
        {
            { ReadsOffsetSetting: true } => Slice.OffsetSettingSql,
            { Offset: > 0 } => parameters.Add(slice.Offset),
            _ => null,
        };
        var bounds = offset is null ? $" LIMIT {limit}" : $" LIMIT {limit} OFFSET {offset}";
        if (runs.Count == 1 && !slice.IsBackward)
        {
            return new(Scan(string.Join(", ", expressions), runs[0], terms, from) + bounds, parameters);
        }

        var named = string.Join(", ", [.. Named(expressions, 'c'), .. Named(terms.Select(term => term.Sql), 'o')]);
        var picked = string.Join(", ", expressions.Select((_, index) => $"c{index}"));
        string sql;
        if (runs.Count == 1)
        {
            sql = Scan(named, runs[0], terms, from) + bounds;
        }
        else
        {
            var limitPerRun = slice.ReadsOffsetSetting ? $"{offset} + {limit}" : parameters.Add(slice.Offset + slice.Limit);
            var union = string.Join(" UNION ALL ", runs.Select(run => $"({Scan(named, run, terms, from)} LIMIT {limitPerRun})"));
            sql = $"SELECT {(slice.IsBackward ? "*" : picked)} FROM ({union}) AS runs{OrderByName(terms)}{bounds}";
        }

        return new(slice.IsBackward ? $"SELECT {picked}, count(*) OVER () FROM ({sql}) AS slice{OrderByName(Terms)}" : sql, parameters);
    }

    /// <summary>The same rows as <see cref="Select"/>, found by their keys first.</summary>
    public Statement SelectDeferred(IReadOnlyList<string> expressions, Slice slice)
    {
        var keys = SelectFrom([.. Key.Select(term => term.Sql)], slice, picking?.From ?? scope.From);
        var found = slice.IsBackward
            ? $"SELECT {string.Join(", ", Key.Select((_, index) => $"c{index}"))} FROM ({keys.Sql}) AS keys"
            : keys.Sql;
        var predicate = Key is [var only]
            ? $"{only.Sql} = ANY(ARRAY({found}))"
            : $"({string.Join(", ", Key.Select(term => term.Sql))}) IN ({found})";
        return keys with { Sql = $"SELECT {string.Join(", ", expressions)} FROM {scope.From} WHERE {predicate}{OrderBy(Terms)}" };
    }

    /// <summary>
    /// The same rows as <see cref="Select"/>, by a keyset from the first one's sort values. Null where the order has no such keyset.
    /// </summary>
    public Statement? SelectFromFirst(IReadOnlyList<string> expressions, Slice slice)
    {
        var first = Select([.. Terms.Select(term => term.Sql)], slice with { Limit = 1 });
        var parameters = new SqlParameters(first);
        return Keyset.From(Terms, first.Sql) is { } predicate
            ? new($"{Scan(string.Join(", ", expressions), new(predicate, false), Terms)} LIMIT {parameters.Add(slice.Limit)}", parameters)
            : null;
    }

    /// <summary>Selects the rows with those keys that still match. One more column gives their number.</summary>
    /// <param name="expressions">What to select.</param>
    /// <param name="keys">The keys, in order.</param>
    /// <param name="fromOffsetSetting">If set, only so many keys are used, from the one that the offset setting points to.</param>
    public Statement SelectByKeys(IReadOnlyList<string> expressions, IReadOnlyList<RowPosition> keys, long? fromOffsetSetting = null)
    {
        var parameters = scope.Parameters.Copy();
        var lists = Key.Select((term, part) => parameters.AddList(keys.Select(key => key.Values[part]!), SqlNames.Of(term.Type))).ToList();
        if (fromOffsetSetting is { } count)
        {
            var subscripts = $"[{Slice.OffsetSettingSql} + 1:{Slice.OffsetSettingSql} + {parameters.Add(count)}]";
            lists = lists.ConvertAll(list => $"({list}){subscripts}");
        }

        var predicate = Key is [var only]
            ? $"{only.Sql} = ANY({lists[0]})"
            : $"({string.Join(", ", Key.Select(term => term.Sql))}) IN (SELECT * FROM unnest({string.Join(", ", lists)}))";
        var sql = Scan(string.Join(", ", [.. expressions, "count(*) OVER ()"]), new(predicate, false), Terms);
        return new($"{sql} LIMIT {parameters.Add(keys.Count)}", parameters);
    }

    /// <summary>Counts the rows before a position.</summary>
    public Statement CountBefore(RowPosition row)
    {
        var parameters = new SqlParameters(Ordered);
        var isBefore = string.Join(" OR ", Keyset.RunsAfter([.. Terms.Select(term => term.Reversed())], row, parameters));
        return new($"SELECT count(*) FROM {From}{Where($"({isBefore})")}", parameters);
    }

    /// <summary>Counts the rows between two positions. It reads no more than the limit, and gives no row if that is too few.</summary>
    public Statement CountBetween(RowPosition? after, RowPosition row, long limit)
    {
        var following = Select([.. Terms.Select(term => term.Sql)], new(0, limit) { Past = after });
        var parameters = new SqlParameters(following);
        var columns = PositionTable.Columns(Terms);
        var isBefore = string.Join(" OR ", Keyset.RunsAfter(columns.ConvertAll(term => term.Reversed()), row, parameters));
        var names = string.Join(", ", columns.Select(term => term.Sql));
        var numbered = $"SELECT *, row_number() OVER () AS number FROM ({following.Sql}) AS following ({names})";
        return new($"SELECT number - 1 FROM ({numbered}) AS numbered WHERE ({isBefore}) IS NOT TRUE LIMIT 1", parameters);
    }

    /// <summary>The rows past a position, as statements to be read one after another, each bounded by the limit.</summary>
    public IEnumerable<Statement> SelectRuns(IReadOnlyList<string> expressions, RowPosition? past, long limit)
    {
        var parameters = scope.Parameters.Copy();
        var runs = Runs(Terms, past, parameters);
        var bound = parameters.Add(limit);
        return runs.Select(run => new Statement($"{Scan(string.Join(", ", expressions), run, Terms)} LIMIT {bound}", parameters));
    }

    // A key that is only declared in the settings may repeat, and a null is equal to no key.
    private static IReadOnlyList<Field> JoinKey(BoundQuery query)
    {
        var key = query.Order.Unique;
        var isIndexed = query.Grid.Table.Indexes.Any(index =>
            index.IsUnique && index.Columns.All(column => key.Any(field => field.Column == column)));
        return isIndexed && key.All(field => !field.IsNullable && (field.Type.Conversion?.Stored ?? field.Type)
            is { HasOwnOperators: false, Kind: not (FieldType.Array or FieldType.Other) })
            ? key
            : [];
    }

    // Without an index each run would read the whole table, so they become one.
    private List<Run> Runs(IReadOnlyList<OrderTerm> terms, RowPosition? past, SqlParameters parameters)
    {
        List<string> runs;
        if (past is not null)
        {
            runs = Keyset.RunsAfter(terms, past, parameters);
        }
        else if (mayUseIndex && terms[0] is { HasNaturalNulls: false } first)
        {
            runs = [ScalarSql.IsNull(first.Sql, first.Type, !first.NullsFirst), ScalarSql.IsNull(first.Sql, first.Type, first.NullsFirst)];
        }
        else
        {
            return [new(null, HasUniformNulls: false)];
        }

        return mayUseIndex || runs.Count == 1
            ? runs.ConvertAll(run => new Run(run, HasUniformNulls: true))
            : [new($"({string.Join(" OR ", runs)})", HasUniformNulls: false)];
    }

    private string Scan(string columns, Run run, IReadOnlyList<OrderTerm> terms, string? from = null) =>
        $"SELECT {columns} FROM {from ?? scope.From}{Where(run.Predicate)}" +
        OrderBy(run.HasUniformNulls ? [terms[0] with { IsNullable = false }, .. terms.Skip(1)] : terms);

    private static string OrderBy(IReadOnlyList<OrderTerm> terms) =>
        " ORDER BY " + string.Join(", ", terms.Select(term => term.OrderBy(term.Sql)));

    private string Where(string? predicate) => (Filter, predicate) switch
    {
        (null, null) => "",
        (not null, not null) => $" WHERE {Filter} AND {predicate}",
        _ => $" WHERE {Filter ?? predicate}",
    };

    private static IEnumerable<string> Named(IEnumerable<string> expressions, char prefix) =>
        expressions.Select((sql, index) => $"{sql} AS {prefix}{index}");

    private static string OrderByName(IReadOnlyList<OrderTerm> terms) =>
        " ORDER BY " + string.Join(", ", terms.Select((term, index) => term.OrderBy($"o{index}")));

    /// <summary>A range of rows that one index scan can read.</summary>
    /// <param name="Predicate">Selects the range, or is null for all rows.</param>
    /// <param name="HasUniformNulls">Whether the first term is null in all of its rows or in none, and so needs no NULLS clause.</param>
    private sealed record Run(string? Predicate, bool HasUniformNulls);
}
