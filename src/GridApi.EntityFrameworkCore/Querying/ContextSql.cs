using System.Collections.Concurrent;
using System.Data.Common;
using System.Linq.Expressions;
using GridApi.Core.Schema;
using GridApi.EntityFrameworkCore.Building;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Query;

namespace GridApi.EntityFrameworkCore.Querying;

/// <summary>A grid's SQL for one request, with the values of that request's context.</summary>
internal sealed record RequestSql(SqlTemplate Template, IReadOnlyList<DbParameter> Parameters, QueryFacts Facts);

/// <summary>Has EF Core write a grid's SQL. The text may vary between requests, so its analysis is cached for each text.</summary>
internal sealed class ContextSql(FlatQuery query, QueryFacts firstFacts, Catalog catalog)
{
    private const int MaxTexts = 100;

    private readonly ConcurrentDictionary<string, RequestSql> sqlByText = new();
    private RequestSql? unfilteredSetSql;

    public GridDefinition Grid => query.Grid;

    /// <param name="context">The request's context.</param>
    /// <param name="supplied">The request's own query, which takes the place of the grid's.</param>
    public RequestSql For(DbContext context, IQueryable? supplied)
    {
        var source = supplied ?? query.Grid.Query(context);
        return IsUnfilteredSet(source.Expression) ? unfilteredSetSql ??= Write(source, context) : Write(source, context);
    }

    // Nothing of a request can enter the SQL of a whole set without query filters, so EF Core need write that only once.
    private bool IsUnfilteredSet(Expression source) => source.GetType() == typeof(EntityQueryRootExpression)
        && ((EntityQueryRootExpression)source).EntityType == query.Entity
        && query.Entity.GetRootType().GetDeclaredQueryFilters().Count == 0;

    private RequestSql Write(IQueryable source, DbContext context)
    {
        var rows = query.Over(source);
        using var command = rows.CreateDbCommand();
        List<DbParameter> parameters = [.. command.Parameters.Cast<DbParameter>()];
        if (!sqlByText.TryGetValue(command.CommandText, out var sql))
        {
            if (sqlByText.Count >= MaxTexts)
            {
                sqlByText.Clear();
            }

            sql = sqlByText[command.CommandText] = new(new(command.CommandText, parameters), [], FactsOf(rows, context));
        }

        return sql with { Parameters = parameters };
    }

    // The grid's key and indexes were derived from the first request's query, so later ones must read the same table.
    private QueryFacts FactsOf(IQueryable rows, DbContext context)
    {
        var facts = query.Grid.IsWholeSet ? firstFacts : new(QueryTree.Of(query, rows, context), query.Members.Count, catalog);
        if (firstFacts.BaseTable is not null && facts.BaseTable != firstFacts.BaseTable)
        {
            var table = firstFacts.BaseTable.Name;
            throw query.Grid.Error(
                $"The query gave the rows of {table} for one request, but not for this one. Let only its conditions vary.");
        }
        var changedColumns = firstFacts.Columns.Where((name, index) => name is not null && name != facts.Columns[index]);
        if (changedColumns.FirstOrDefault() is { } column)
        {
            throw query.Grid.Error($"The query selected {column} for one request, but not for this one. Let only its conditions vary.");
        }

        return facts;
    }
}
