using GridApi.Core.Schema;
using GridApi.EntityFrameworkCore.Building;
using GridApi.Postgres.Execution;
using Microsoft.EntityFrameworkCore;

namespace GridApi.EntityFrameworkCore.Querying;

/// <summary>
/// The application's <see cref="DbContext"/> during one request. Grids are shared between requests, so they get their SQL
/// from this scope, with the values of this context's query filters.
/// </summary>
internal sealed class AppContextScope(DbContext context, IServiceProvider services) : IAppContext
{
    private readonly Dictionary<ContextSql, RequestSql> sqlByGrid = [];
    private (GridDefinition? Grid, IQueryable? Rows) supplied;

    public DbContext Context => context;

    /// <summary>The services of the request's scope.</summary>
    public IServiceProvider Services => services;

    public static AppContextScope Of(QueryContext request) =>
        request.App as AppContextScope ?? throw new InvalidOperationException("This work needs the application's context.");

    /// <summary>A grid's SQL. EF Core writes it when the request first reads that grid.</summary>
    public RequestSql SqlOf(ContextSql grid) => sqlByGrid.TryGetValue(grid, out var sql)
        ? sql
        : sqlByGrid[grid] = grid.For(context, grid.Grid == supplied.Grid ? supplied.Rows : null);

    /// <summary>Gives a grid its query for this request, as an application's own endpoint does.</summary>
    public void Supply(GridDefinition grid, IQueryable rows) => supplied = (grid, rows);

    public RowQuerySql SqlOf(RowQuery query) => ((ContextRowQuery)query).ToSql(this);

    // A read needs a snapshot and settings of its own, which it cannot have inside the application's transaction.
    public ConnectionLease? LendConnection(bool writes) =>
        writes || !AppConnections.IsInTransaction(context) ? new ContextConnectionLease(context) : null;
}
