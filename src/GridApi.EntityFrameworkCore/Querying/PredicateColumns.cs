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
        if (select is not { Tables: [TableExpression first, ..], Limit: null, Offset: null, IsDistinct: false, Orderings: [], GroupBy: [] })
        {
            return null;
        }

        var visitor = new PredicateColumns(first.Alias);
        select.Tables.Skip(1).ToList().ForEach(join => visitor.Visit(join));
        visitor.Visit(select.Predicate);
        return new([.. visitor.names], !visitor.readsOtherRows);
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
