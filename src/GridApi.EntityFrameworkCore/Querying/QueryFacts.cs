using System.Linq.Expressions;
using GridApi.Core.Schema;
using GridApi.Core.Settings;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;

namespace GridApi.EntityFrameworkCore.Querying;

/// <summary>
/// What a query's SQL tree proves about its rows. One walk collects the tables that it reads and whether its result can change without a
/// write. The query has a base table if all its joins are to-one. An unrecognized node proves nothing.
/// </summary>
internal sealed class QueryFacts : ExpressionVisitor
{
    // Any other function may read the clock, a setting or a table.
    private static readonly HashSet<string> ImmutableFunctions = new(StringComparer.OrdinalIgnoreCase)
    {
        "abs", "avg", "btrim", "cardinality", "ceiling", "coalesce", "count", "date_part", "date_trunc", "floor", "greatest", "least",
        "length", "lower", "max", "min", "nullif", "replace", "round", "strpos", "substring", "sum", "upper", "array_position",
    };

    private readonly Catalog catalog;
    private readonly List<Table> tablesRead = [];

    public QueryFacts(SelectExpression select, int cells, Catalog catalog)
    {
        this.catalog = catalog;
        Visit(select);
        BaseTable = BaseTableOf(select);
        Columns = [.. Enumerable.Range(0, cells).Select(
            index => BaseTable is null ? null : BaseColumnOf(select.CellOf(index), select.Tables[0]))];
        IsWholeTable = select is { Predicate: null, Tables: [TableExpression] };
        EqualityColumns = select is { Tables: [TableExpression], Limit: null, Offset: null, IsDistinct: false, GroupBy: [] }
            ? EqualityColumnsOf(select.Predicate)
            : null;
        if (BaseTable is not null)
        {
            tablesRead.Remove(BaseTable);

            // Through a view, a function or the table itself, any column of a row may be read again as another row's.
            VisibilityColumns = PredicateColumns.Of(select) is { } filtered
                && (filtered.DecideAlone || (ChangesOnlyByWrites && !tablesRead.Contains(BaseTable)))
                ? filtered
                : null;
        }
    }

    /// <summary>The table whose rows the query gives, each at most once.</summary>
    public Table? BaseTable { get; }

    /// <summary>For each cell, the column of <see cref="BaseTable"/> that it selects unchanged, or null.</summary>
    public IReadOnlyList<string?> Columns { get; }

    public bool IsWholeTable { get; }

    /// <inheritdoc cref="RowQuerySql.EqualityColumns"/>
    public IReadOnlyList<string>? EqualityColumns { get; }

    public VisibilityColumns? VisibilityColumns { get; }

    public bool ChangesOnlyByWrites { get; private set; } = true;

    /// <summary>Every table that the query reads. One that is read twice is listed twice.</summary>
    public IReadOnlyList<Table> Tables => BaseTable is null ? tablesRead : [BaseTable, .. tablesRead];

    public IReadOnlySet<(string Schema, string Name)> Others => tablesRead.Select(table => table.FullName).ToHashSet();

    protected override Expression VisitExtension(Expression node)
    {
        if (node is TableExpression named && Find(named) is { } table)
        {
            tablesRead.Add(table);
        }

        ChangesOnlyByWrites &= node switch
        {
            TableExpression source => Find(source) is { ChangesOnlyByWrites: true },
            TableExpressionBase => node is SelectExpression or JoinExpressionBase or SetOperationBase,
            SqlFunctionExpression function => function.IsBuiltIn && ImmutableFunctions.Contains(function.Name),
            SqlFragmentExpression fragment => fragment.Sql is "*",
            _ => true,
        };
        return base.VisitExtension(node);
    }

    private static string[]? EqualityColumnsOf(SqlExpression? condition) => condition switch
    {
        null => [],
        SqlBinaryExpression { OperatorType: ExpressionType.AndAlso } both =>
            EqualityColumnsOf(both.Left) is { } left && EqualityColumnsOf(both.Right) is { } right ? [.. left, .. right] : null,
        SqlBinaryExpression { OperatorType: ExpressionType.Equal, Left: ColumnExpression column } equality
            when equality.Right is SqlParameterExpression or SqlConstantExpression => [column.Name],
        _ => null,
    };

    private static string? BaseColumnOf(SqlExpression value, TableExpressionBase source) =>
        value is not ColumnExpression column || column.TableAlias != source.Alias ? null : source switch
        {
            TableExpression => column.Name,
            SelectExpression inner when inner.Projection.FirstOrDefault(cell => cell.Alias == column.Name) is { } cell =>
                BaseColumnOf(cell.Expression, inner.Tables[0]),
            _ => null,
        };

    /// <summary>The source's columns that a join's condition sets equal to a column from outside it.</summary>
    private static IEnumerable<string?> Equated(SqlExpression condition, TableExpressionBase source) => condition switch
    {
        SqlBinaryExpression { OperatorType: ExpressionType.AndAlso } both =>
            [.. Equated(both.Left, source), .. Equated(both.Right, source)],
        SqlBinaryExpression { OperatorType: ExpressionType.Equal, Left: ColumnExpression left, Right: ColumnExpression right }
            when left.TableAlias != right.TableAlias => [BaseColumnOf(left, source), BaseColumnOf(right, source)],
        _ => [],
    };

    private Table? BaseTableOf(TableExpressionBase source) => source switch
    {
        TableExpression table => Find(table),
        SelectExpression { GroupBy: [], Tables: [var first, ..] } select when select.Tables.Skip(1).All(IsToOne) => BaseTableOf(first),
        _ => null,
    };

    // The columns must be NOT NULL: EF Core may let a null equal a null, and a unique index may hold many nulls.
    private bool IsToOne(TableExpressionBase source) =>
        source is PredicateJoinExpressionBase join and (InnerJoinExpression or LeftJoinExpression)
        && BaseTableOf(join.Table) is { } table
        && table.Indexes.Any(index => index.IsUnique && index.Columns.All(name =>
            Equated(join.JoinPredicate, join.Table).Contains(name) && !table.Columns.First(column => column.Name == name).IsNullable));

    private Table? Find(TableExpression named) =>
        (named.Schema is null ? TableFinder.OnSearchPath(catalog) : catalog.Tables.Where(table => table.Schema == named.Schema))
        .FirstOrDefault(table => table.Name == named.Name);
}
