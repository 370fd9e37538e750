using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.Internal;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;

namespace GridApi.EntityFrameworkCore.Querying;

/// <summary>Gets the tree from which EF Core writes a query's SQL. Only that tells a projected value's converter and column.</summary>
internal static class QueryTree
{
    /// <summary>Translates the query without a database. The result's projection has one column for each member, in order.</summary>
    public static SelectExpression Of(FlatQuery query, IQueryable rows, DbContext context)
    {
        // This runs the application's own code, so it is outside the try: its failure is not a configuration error.
        var prepared = Prepare(rows, context);
        SelectExpression select;
        try
        {
            select = Translate(prepared, context);
        }
        catch (InvalidOperationException failure)
        {
            throw query.Grid.Error($"EF Core cannot turn the query into SQL: {failure.Message}", failure);
        }

        foreach (var (index, member) in query.Members.Index())
        {
            if ((select.Projection.ElementAtOrDefault(index)?.Expression as CollateExpression)?.Collation != FlatQuery.MarkOf(index))
            {
                throw query.Grid.Error($"EF Core cannot compute {member.Path} in SQL. Select something that it can, or hide the field.");
            }
        }

        return select;
    }

    public static SqlExpression CellOf(this SelectExpression select, int index) =>
        ((CollateExpression)select.Projection[index].Expression).Operand;

    private static Expression Prepare(IQueryable rows, DbContext context)
    {
        var log = context.GetService<IDiagnosticsLogger<DbLoggerCategory.Query>>();
#pragma warning disable EF1001 // This first step of a compilation has no public form.
        var node = ((QueryCompiler)context.GetService<IQueryCompiler>()).ExtractParameters(rows.Expression, [], log);
#pragma warning restore EF1001
        return log.QueryCompilationStarting(context, new(), node).Query;
    }

    private static SelectExpression Translate(Expression node, DbContext context)
    {
        var compilation = context.GetService<IQueryCompilationContextFactory>().Create(async: false);
        node = context.GetService<IQueryTranslationPreprocessorFactory>().Create(compilation).Process(node);
        node = context.GetService<IQueryableMethodTranslatingExpressionVisitorFactory>().Create(compilation).Translate(node);
        node = context.GetService<IQueryTranslationPostprocessorFactory>().Create(compilation).Process(node);
        return (SelectExpression)((ShapedQueryExpression)node).QueryExpression;
    }
}
