using System.Linq.Expressions;
using GridApi.Core.Schema;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;

namespace GridApi.EntityFrameworkCore.Querying;

/// <summary>Finds the columns of a query's first table that its joins and conditions read.</summary>
internal sealed class PredicateColumns(string alias) : ExpressionVisitor
{
    private readonly HashSet<string> names = new(StringComparer.Ordinal);
    private bool readsOtherRows;

    /// <summary>The columns that decide which rows the query returns, or null if something else does too, such as a limit.</summary>
    public static VisibilityColumns? Of(SelectExpression select)
    {
        if (select is not { Tables: [TableExpression own, ..], Limit: null, Offset: null, IsDistinct: false, Orderings: [], GroupBy: [] })
        {
            return null;
        }

        var tested = new PredicateColumns(own.Alias);
        select.Tables.Skip(1).ToList().ForEach(join => tested.Visit(join));
        tested.Visit(select.Predicate);
        return new([.. tested.names], !tested.readsOtherRows);
    }

    protected override Expression VisitExtension(Expression node)
    {
        if (node is ColumnExpression column && column.TableAlias == alias)
        {
            names.Add(column.Name);
        }

        readsOtherRows |= node is TableExpressionBase;
        return base.VisitExtension(node);
    }
}
