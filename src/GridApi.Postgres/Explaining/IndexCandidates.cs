using System.Text.RegularExpressions;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Queries;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Explaining;

/// <summary>An index that would help, unless the plan of one of its probes shows that an existing index does the same work.</summary>
internal sealed record WantedIndex(IndexAdvice Advice, params IReadOnlyList<Probe> Probes);

/// <summary>A statement whose plan shows whether an existing index does a candidate's work.</summary>
internal sealed record Probe(Statement Statement, Func<QueryPlan, bool> IsServedBy);

/// <summary>Works out which indexes on a grid's table fit the SQL of a filter or an order.</summary>
internal sealed partial class IndexCandidates(Grid grid, SqlEnvironment environment, string trigramSchema)
{
    private const int TrigramLength = 3;

    private readonly SqlScope tableScope = new(grid, environment, new());

    public IEnumerable<WantedIndex> ForOrder(Condition filter, Core.Queries.Ordering order) =>
        IndexedTerms(order) is { Count: > 0 } terms ? [BTree(Equalities(filter), terms)] : [];

    public IEnumerable<WantedIndex> ForFilter(Condition filter, Core.Queries.Ordering order)
    {
        var equalities = Equalities(filter);
        var others = filter.Conjuncts().Where(part => EqualColumn(part) is null).ToList();
        var wanted = others.SelectMany(part => For(part, equalities));
        return equalities.Count > 0 && !others.Exists(part => RangedColumn(part) is not null)
            ? wanted.Prepend(BTree(equalities, IndexedTerms(order)))
            : wanted;
    }

    /// <summary>For a relation that leads to this grid: an index on the columns that point back.</summary>
    public IEnumerable<WantedIndex> ForRelation(Relation relation)
    {
        var columns = relation.On.Select(pair => new FieldOperand(pair.Other)).ToList();
        if (!columns.TrueForAll(IsOrderedColumn) || grid.Table.Indexes.Any(index =>
            index.Method == "btree"
            && index.Columns.Take(columns.Count).Order().SequenceEqual(columns.Select(column => column.Field.Column).Order())))
        {
            return [];
        }

        var wanted = BTree([], columns.ConvertAll(Ascending));
        return [wanted with { Advice = wanted.Advice with { Reason = $"Finds each row's '{relation.Name}'." } }];
    }

    private OrderTerm Ascending(Operand column) => new(tableScope.Of(column), column.Type, false, false, false);

    private List<WantedIndex> For(Condition condition, List<Condition> equalities) => condition switch
    {
        LogicalGroup { Junction: Junction.And } all => [.. all.Items.SelectMany(item => For(item, []))],

        LogicalGroup any => ForEveryBranch(any),
        _ when (RangedColumn(condition) ?? EqualColumn(condition)) is { } column => [BTree(equalities, [Ascending(column)])],
        TextPredicate { Value: Literal { Text.Length: >= TrigramLength } } predicate =>
            Trigram(predicate, predicate.Operand, predicate.Rules),
        Comparison { Op: Op.Eq, Value: Literal, Rules: { IgnoreCase: true, IgnoreAccents: false } } predicate =>
            Trigram(predicate, predicate.Operand, predicate.Rules),
        TextSearchPredicate predicate => FullText(predicate),
        ArrayPredicate { Operand.Type.Element.IsDomain: false } predicate =>
            IndexUsing(predicate, predicate.Operand, "gin", "Finds arrays by their elements"),
        RangePredicate predicate => IndexUsing(predicate, predicate.Operand, "gist", "Finds ranges by their bounds"),
        AreaPredicate predicate when HasOneSystem(predicate.Operand) =>
            IndexUsing(predicate, predicate.Operand, "gist", "Finds shapes by their place"),
        NearPredicate predicate when HasOneSystem(predicate.Operand) =>
            IndexUsing(predicate, predicate.Operand, "gist", "Finds shapes by their place"),
        _ => [],
    };

    // One branch of an OR without an index makes the database read every row anyway.
    private List<WantedIndex> ForEveryBranch(LogicalGroup any)
    {
        var branches = any.Items.Select(item => For(item, [])).ToList();
        return branches.TrueForAll(branch => branch.Count > 0) ? [.. branches.SelectMany(branch => branch)] : [];
    }

    private WantedIndex BTree(List<Condition> equalities, List<OrderTerm> order)
    {
        var equal = equalities.ConvertAll(predicate => tableScope.Of(EqualColumn(predicate)!));
        var terms = order.FindAll(term => !equal.Contains(term.Sql));

        // An index can be read both ways, and a window reads the nulls of its first column separately, so the simplest index is enough.
        terms = terms is [{ Descending: true }, ..] ? terms.ConvertAll(term => term.Reversed()) : terms;
        var splitsNulls = terms is [{ Column: not null, HasNaturalNulls: false } first, ..] && first.Sql == order[0].Sql;
        if (splitsNulls)
        {
            terms[0] = terms[0] with { IsNullable = false };
        }

        var keys = string.Join(", ", [.. equal.Select(IndexKey), .. terms.Select(term => term.OrderBy(IndexKey(term.Sql)))]);
        var reason = (equal.Count, terms.Count) switch
        {
            (_, 0) => "Finds the rows with these values.",
            (0, _) => "Holds the rows in this order, so that neither a window nor a range of values reads them all.",
            _ => "Finds the rows with these values, already in order.",
        };
        var orderBy = terms.ConvertAll(term => term.OrderBy(term.Sql));
        return new(
            new($"CREATE INDEX ON {SqlNames.Of(grid.Table)} ({keys});", reason),
            new Probe(Select(Condition.True, [.. equal, .. orderBy]), plan => !plan.Sorts),

            // This probe finds an index that has the equality columns in another order.
            new Probe(Select(Condition.All(equalities), orderBy), plan => plan is { Sorts: false, DiscardsRows: false }));
    }

    private List<WantedIndex> Trigram(Condition predicate, Operand operand, TextRules rules)
    {
        if (operand.Type.Kind is not FieldType.Text || !IsColumn(operand))
        {
            return [];
        }

        var sql = $"CREATE EXTENSION IF NOT EXISTS pg_trgm; CREATE INDEX ON {SqlNames.Of(grid.Table)} " +
            $"USING gin ({IndexKey(TextSql.MatchedExpression(operand, rules, tableScope))} {trigramSchema}gin_trgm_ops);";
        return [new(new IndexAdvice(sql, "Finds text by any three letters in it."), Searches(predicate))];
    }

    private List<WantedIndex> FullText(TextSearchPredicate predicate)
    {
        if (!IsColumn(predicate.Operand))
        {
            return [];
        }

        var sql = $"CREATE INDEX ON {SqlNames.Of(grid.Table)} USING gin ({IndexKey(TextSearchSql.Document(predicate, tableScope))});";
        return [new(new IndexAdvice(sql, "Finds documents by their words."), Searches(predicate))];
    }

    private List<WantedIndex> IndexUsing(Condition predicate, Operand operand, string method, string reason)
    {
        if (!IsColumn(operand))
        {
            return [];
        }

        var sql = $"CREATE INDEX ON {SqlNames.Of(grid.Table)} USING {method} ({IndexKey(tableScope.Of(operand))});";
        return [new(new IndexAdvice(sql, reason + "."), Searches(predicate))];
    }

    private Probe Searches(Condition predicate) => new(Select(predicate, []), plan => plan.SearchesIndex);

    private Statement Select(Condition where, List<string> orderBy)
    {
        var scope = new SqlScope(grid, environment, new());
        var predicate = ConditionTranslator.Translate(where, scope);
        return new(
            $"SELECT FROM {scope.From} WHERE {predicate}{(orderBy.Count > 0 ? " ORDER BY " : "")}{string.Join(", ", orderBy)}",
            scope.Parameters);
    }

    /// <summary>The order up to its first key that no index can hold.</summary>
    private List<OrderTerm> IndexedTerms(Core.Queries.Ordering order) => OrderTerm.Of(
        order with { Keys = [.. order.Keys.TakeWhile(key => !key.IsByText && IsOrderedColumn(key.Operand))], TieBreak = TieBreak.Key },
        grid.Table,
        tableScope);

    private List<Condition> Equalities(Condition filter) =>
        [.. filter.Conjuncts().Where(part => EqualColumn(part) is not null).DistinctBy(EqualColumn)];

    private Operand? EqualColumn(Condition condition) => condition switch
    {
        Comparison { Op: Op.Eq, Value: Literal, Rules.AreDefault: true } equal when IsOrderedColumn(equal.Operand) => equal.Operand,
        ListPredicate { Values.Count: 1, Rules.AreDefault: true } list when IsOrderedColumn(list.Operand) => list.Operand,
        _ => null,
    };

    private Operand? RangedColumn(Condition condition) => condition switch
    {
        Comparison { Op: not Op.Eq, Value: Literal, Rules.AreDefault: true } range when IsOrderedColumn(range.Operand) => range.Operand,
        ListPredicate { Values.Count: > 1, Rules.AreDefault: true } list when IsOrderedColumn(list.Operand) => list.Operand,
        NullPredicate predicate when IsOrderedColumn(predicate.Operand) => predicate.Operand,
        _ => null,
    };

    private bool IsOrderedColumn(Operand operand) =>
        operand.Type.IsOrdered && IsColumn(operand) && tableScope.Comparable(operand) == tableScope.Of(operand);

    private bool IsColumn(Operand operand) =>
        operand is FieldOperand
        && grid.Table.Columns.Any(column => tableScope.Of(operand) == $"{tableScope.Alias}.{SqlNames.Quote(column.Name)}");

    // Where each row may have its own reference system, the boxes in an index cannot be compared with an area.
    private static bool HasOneSystem(Operand shape) => shape.Type.Spatial is { IsGeography: true } or { Srid: > 0 };

    /// <summary>An expression as an index writes it: without the table's alias, and in brackets unless it is a column.</summary>
    private string IndexKey(string sql)
    {
        var bare = QuotedOrAlias().Replace(sql, part => part.Value == $"{tableScope.Alias}." ? "" : part.Value);
        return bare[0] == '"' && QuotedOrAlias().Match(bare).Length == bare.Length ? bare : $"({bare})";
    }

    [GeneratedRegex("""("[^"]*")+|'[^']*'|\w+\.""")]
    private static partial Regex QuotedOrAlias();
}
