using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Settings;
using GridApi.EntityFrameworkCore.Building;
using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;

namespace GridApi.EntityFrameworkCore;

/// <summary>Says which grids an application serves, where, and to whom.</summary>
/// <typeparam name="TContext">The application's context.</typeparam>
public sealed partial class GridApiBuilder<TContext>
    where TContext : DbContext
{
    private readonly ApiDefinition api;

    internal GridApiBuilder(ApiDefinition api) => this.api = api;

    /// <summary>Serves an entity type, under its global query filters.</summary>
    /// <param name="name">The grid's name in URLs.</param>
    /// <param name="configure">Sets its fields, access and editing.</param>
    public GridApiBuilder<TContext> Grid<TEntity>(string name, Action<GridBuilder<TEntity>>? configure = null)
        where TEntity : class =>
        Add(new(name, typeof(TEntity), context => context.Set<TEntity>()) { IsWholeSet = true }, configure);

    /// <summary>Serves a query, such as a projection, a join or a union.</summary>
    /// <param name="name">The grid's name in URLs.</param>
    /// <param name="query">Makes the query from each request's context.</param>
    /// <param name="configure">Sets its key, fields and access.</param>
    public GridApiBuilder<TContext> Grid<TRow>(
        string name, Func<TContext, IQueryable<TRow>> query, Action<GridBuilder<TRow>>? configure = null)
        where TRow : class
    {
        ArgumentNullException.ThrowIfNull(query);
        return Add(new(name, typeof(TRow), context => query((TContext)context)), configure);
    }

    /// <summary>Puts the routes under another path than <c>/api/v1/grids</c>.</summary>
    /// <param name="prefix">The path that lists the grids, such as <c>/admin/grids</c>.</param>
    public GridApiBuilder<TContext> RoutePrefix(string prefix) => Apply(() =>
    {
        if (prefix?.Trim('/') is not { Length: > 0 } path || path.Any("{}[]?#".Contains))
        {
            throw new SetupException("""RoutePrefix needs a plain path, such as "/admin/grids".""");
        }
        api.Prefix = path;
    });

    /// <summary>Puts every route behind one of the application's authorization policies.</summary>
    /// <param name="policy">Its name; null for the default policy.</param>
    public GridApiBuilder<TContext> RequireAuthorization(string? policy = null)
    {
        api.Policies.Add(policy);
        return this;
    }

    /// <summary>Changes a limit for all grids.</summary>
    /// <param name="name">As in a grid's description, such as <c>windowRows</c> or <c>timeoutSeconds</c>.</param>
    /// <param name="value">Its new value.</param>
    public GridApiBuilder<TContext> Limit(string name, double value) => Apply(() => api.Limits.Set(name, value));

    /// <summary>Turns saved filters on. Their tables are created in the context's database at the first request.</summary>
    /// <param name="schema">The schema for those tables.</param>
    /// <param name="tenant">Names a request's tenant. A shared filter is then shared within that tenant alone.</param>
    public GridApiBuilder<TContext> SaveFilters(string schema = "gridapi", Func<HttpContext, string?>? tenant = null) => Apply(() =>
    {
        api.Store = BuilderErrors.Checked(() => StoreSettings.Read(InputValue.Of(new { schema }, BuilderErrors.At(nameof(SaveFilters)))));
        api.TenantOf = tenant;
    });

    /// <summary>Turns events off: edits send no notification, and the route <c>events</c> is a 404.</summary>
    public GridApiBuilder<TContext> DisableEvents()
    {
        api.Events = api.Events with { IsEnabled = false };
        return this;
    }

    private GridApiBuilder<TContext> Add<TRow>(GridDefinition grid, Action<GridBuilder<TRow>>? configure)
        where TRow : class
    {
        if (string.IsNullOrWhiteSpace(grid.Name) || api.Grids.Exists(other => InputValue.SameName(other.Name, grid.Name)))
        {
            api.Errors.Add(grid.Error("The name is empty or taken. Give each grid a name of its own."));
        }

        grid.RejectionTypes = api.RejectionTypes;
        configure?.Invoke(new(grid, api.Errors));
        api.Grids.Add(grid);
        return this;
    }

    /// <summary>Applies a setting. A wrong one is recorded and skipped, so that the settings after it are checked too.</summary>
    private GridApiBuilder<TContext> Apply(Action setting)
    {
        api.Errors.Collect(setting);
        return this;
    }
}
