using GridApi;
using GridApi.Core.Errors;
using GridApi.EntityFrameworkCore;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Endpoints.OpenApi;
using GridApi.EntityFrameworkCore.Endpoints.Sources;
using GridApi.EntityFrameworkCore.Hosting;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Adds GridApi to an application.</summary>
public static class GridApiServiceCollectionExtensions
{
    /// <summary>Adds all that the application's own endpoints need for <c>ToGridPageAsync</c>. It adds no route.</summary>
    /// <remarks>
    /// Those endpoints have the limits, operators and dialects that <c>AddGridApi&lt;TContext&gt;</c> sets for their context. After this
    /// call, that one needs no grid.
    /// </remarks>
    /// <param name="services">The application's services.</param>
    public static IServiceCollection AddGridApi(this IServiceCollection services)
    {
        ArgumentNullException.ThrowIfNull(services);
        AppDocument.AddTo(services);
        return services.AddRunner();
    }

    /// <summary>Serves grids over the application's context. <c>MapControllers</c> then maps their routes.</summary>
    /// <remarks>Call it once for each context, each time with a <c>RoutePrefix</c> of its own.</remarks>
    /// <typeparam name="TContext">A context on Npgsql, which each request gets from its own services.</typeparam>
    /// <param name="services">The application's services.</param>
    /// <param name="configure">Names the grids.</param>
    public static IServiceCollection AddGridApi<TContext>(this IServiceCollection services, Action<GridApiBuilder<TContext>> configure)
        where TContext : DbContext
    {
        ArgumentNullException.ThrowIfNull(services);
        ArgumentNullException.ThrowIfNull(configure);
        var api = new ApiDefinition(typeof(TContext));
        configure(new(api));
        api.Errors.ThrowIfAny();
        if (api.Grids.Count == 0 && !services.Any(service => service.ServiceType == typeof(ModelRuntimes)))
        {
            throw new SetupException("""AddGridApi has no grid. Add one, as in api.Grid<Order>("orders").""");
        }

        AppDocument.AddTo(services);
        services.AddHttpContextAccessor();
        services.TryAddScoped<ScopeUser>();
        services.TryAddScoped(typeof(IGridSource<>), typeof(AppGridSource<>));
        services.TryAddKeyedScoped(typeof(IGridSource<>), KeyedService.AnyKey, typeof(NamedGridSource<>));
        return services.AddHostedGrids(api);
    }
}
