using GridApi.Core.Binding;
using GridApi.Core.Schema;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Ordering;

/// <summary>A stretch of the order: past a position if there is one, skip so many rows and take so many.</summary>
internal sealed record Slice(long Offset, long Limit)
{
    public RowPosition? Past { get; init; }

    /// <summary>Counts backward, from the position or from the last row.</summary>
    public bool IsBackward { get; init; }
}

/// <summary>The rows that a query matches, in its order. It writes the statements that take slices of them.</summary>
internal sealed class OrderedRows
{
    private readonly SqlScope scope;
    private readonly string? filter;
    private readonly bool mayUseIndex;

    public OrderedRows(BoundQuery query, TextSupport text)
    {
        var table = query.Grid.Table;
        scope = new(query.Grid, text, new());
        filter = query.Filter == Condition.True ? null : ConditionTranslator.Translate(query.Filter, scope);
        Matching = new($"FROM {scope.From}{Where(null)}", [.. scope.Parameters.All]);
        Terms = OrderTerm.Of(query.Order, table, scope);
        Columns = [.. query.Fields.Select(field => scope.Of(new FieldOperand(field)))];

        // A view's indexes are its tables', and its key most likely has one.
        mayUseIndex = Terms is [{ Column: { } column }, ..]
            && (table.Indexes.Any(index => index.Method == "btree" && index.Columns.Contains(column))
                || (table.Kind is TableKind.View && query.Grid.Key is [var key, ..] && key.Column == column));
    }

    public IReadOnlyList<OrderTerm> Terms { get; }

    /// <summary>The SQL of each of the query's fields.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The FROM and WHERE clauses.</summary>
    public Statement Matching { get; }

    /// <summary>
    /// Selects the expressions for a slice, in the query's order. A backward slice has one more column, its number of rows,
    /// since its reader must know which row is the farthest before it meets the last.
    /// </summary>
    public Statement Select(IReadOnlyList<string> expressions, Slice slice)
    {
        var parameters = new SqlParameters(scope.Parameters);
        var terms = slice.IsBackward ? [.. Terms.Select(term => term.Reversed())] : Terms;
        var runs = Runs(terms, slice.Past, parameters);
        var bounds = $" LIMIT {parameters.Add(slice.Limit)}" + (slice.Offset > 0 ? $" OFFSET {parameters.Add(slice.Offset)}" : "");
        if (runs.Count == 1 && !slice.IsBackward)
        {
            return new(Scan(string.Join(", ", expressions), runs[0], terms) + bounds, parameters.All);
        }

        var named = string.Join(", ", [.. Named(expressions, 'c'), .. Named(terms.Select(term => term.Sql), 'o')]);
        var picked = string.Join(", ", expressions.Select((_, index) => $"c{index}"));
        string sql;
        if (runs.Count == 1)
        {
            sql = Scan(named, runs[0], terms) + bounds;
        }
        else
        {
            var each = parameters.Add(slice.Offset + slice.Limit);
            var union = string.Join(" UNION ALL ", runs.Select(run => $"({Scan(named, run, terms)} LIMIT {each})"));
            sql = $"SELECT {(slice.IsBackward ? "*" : picked)} FROM ({union}) AS runs{OrderByName(terms)}{bounds}";
        }

        return new(slice.IsBackward ? $"SELECT {picked}, count(*) OVER () FROM ({sql}) AS slice{OrderByName(Terms)}" : sql, parameters.All);
    }

    // Without an index each run would read the whole table, so they become one.
    private List<Run> Runs(IReadOnlyList<OrderTerm> terms, RowPosition? past, SqlParameters parameters)
    {
        var runs = past is not null ? Seek.RunsAfter(terms, past, parameters)
            : mayUseIndex && terms[0] is { HasNaturalNulls: false } first
                ? [ScalarSql.IsNull(first.Sql, first.Type), ScalarSql.IsNull(first.Sql, first.Type, negated: true)]
            : [];
        return runs.Count == 0 ? [new(null, false)]
            : mayUseIndex || runs.Count == 1 ? runs.ConvertAll(run => new Run(run, true))
            : [new($"({string.Join(" OR ", runs)})", false)];
    }

    private string Scan(string columns, Run run, IReadOnlyList<OrderTerm> terms)
    {
        var order = terms.Select((term, index) => (index == 0 && run.IsAlikeInNulls ? term with { IsNullable = false } : term).OrderBy(term.Sql));
        return $"SELECT {columns} FROM {scope.From}{Where(run.Predicate)}{(terms.Count > 0 ? " ORDER BY " : "")}{string.Join(", ", order)}";
    }

    private string Where(string? predicate) => (filter, predicate) switch
    {
        (null, null) => "",
        (not null, not null) => $" WHERE {filter} AND {predicate}",
        _ => $" WHERE {filter ?? predicate}",
    };

    private static IEnumerable<string> Named(IEnumerable<string> expressions, char prefix) =>
        expressions.Select((sql, index) => $"{sql} AS {prefix}{index}");

    private static string OrderByName(IReadOnlyList<OrderTerm> terms) =>
        " ORDER BY " + string.Join(", ", terms.Select((term, index) => term.OrderBy($"o{index}")));

    private sealed record Run(string? Predicate, bool IsAlikeInNulls);
}
