using System.Reflection;
using GridApi.AspNetCore.Admission;
using GridApi.AspNetCore.Clients;
using GridApi.AspNetCore.Controllers;
using GridApi.AspNetCore.OpenApi;
using GridApi.AspNetCore.Pipeline;
using GridApi.AspNetCore.Runtime;
using GridApi.Core.Access;
using GridApi.Core.Settings;
using GridApi.Postgres.Execution;
using Microsoft.AspNetCore.Mvc.ApplicationParts;
using Microsoft.AspNetCore.Mvc.Controllers;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace GridApi.AspNetCore.Registration;

/// <summary>Registers GridApi's services and controllers, for the server and for the library.</summary>
internal static class GridApiRegistration
{
    public static readonly IReadOnlyList<Type> Controllers =
    [
        typeof(GridsController),
        typeof(RowsController),
        typeof(LocateController),
        typeof(MapsController),
        typeof(MuiController),
        typeof(AgGridController),
        typeof(TanStackController),
        typeof(DataTablesController),
        typeof(PrimeController),
        typeof(EditsController),
        typeof(BulkController),
        typeof(ImportController),
        typeof(ExplainController),
        typeof(ExportController),
        typeof(FacetsController),
        typeof(HealthController),
        typeof(SavedFiltersController),
        typeof(EventsController),
        typeof(FlutterArtistController),
    ];

    /// <summary>Adds all that GridApi's own server needs. The caller disposes the database.</summary>
    /// <param name="services">The server's services.</param>
    /// <param name="connection">The connection as it was given.</param>
    /// <param name="database">The database on that connection.</param>
    /// <param name="settings">The settings file's contents.</param>
    /// <param name="grids">Null where the database is down. Every route then answers 503 until it can be read.</param>
    public static IServiceCollection AddGridServer(
        this IServiceCollection services, string connection, Database database, ApiSettings settings, ServedGrids? grids)
    {
        services.TryAddSingleton(TimeProvider.System);
        services.AddSingleton(database);
        services.AddSingleton(provider => new GridHolder(settings, grids, provider.GetRequiredService<TimeProvider>()));
        services.AddSingleton<CatalogWatcher>();
        services.AddSingleton<ICatalogWatcher>(provider => provider.GetRequiredService<CatalogWatcher>());
        services.AddSingleton<GridRuntime>();
        services.AddSingleton<Readiness>();
        services.AddHostedService(provider => ActivatorUtilities.CreateInstance<ServerStartup>(provider, connection));
        services.AddHostedService(provider => provider.GetRequiredService<Drain>());
        services.AddHostedService(provider => provider.GetRequiredService<CatalogWatcher>());
        return services.AddGridPipeline<ServerHost>(Controllers);
    }

    /// <summary>Adds the runner, and the controllers for <c>MapControllers</c>. It changes no option of MVC's.</summary>
    public static IServiceCollection AddGridPipeline<THost>(this IServiceCollection services, IEnumerable<Type> controllers)
        where THost : class, IGridHost
    {
        services.AddGridRunner<THost>().AddMvcCore()
            .AddApiExplorer()
            .ConfigureApplicationPartManager(parts => parts.FeatureProviders.Add(new InternalControllerProvider(controllers)));
        return services;
    }

    /// <summary>Adds the runner alone, which needs nothing of MVC.</summary>
    public static IServiceCollection AddGridRunner<THost>(this IServiceCollection services)
        where THost : class, IGridHost
    {
        services.TryAddSingleton<IGridHost, THost>();
        services.TryAddSingleton<Drain>();
        services.TryAddSingleton<RequestRunner>();
        return services;
    }

    /// <summary>Adds the OpenAPI document <c>v1</c>, for <c>MapOpenApi</c>.</summary>
    public static IServiceCollection AddGridApiDocument(this IServiceCollection services) =>
        services.AddOpenApi(openApi => openApi.AddDocumentTransformer<ApiDocument>());

    /// <summary>Adds GridApi's internal controllers, since MVC finds only public ones by itself.</summary>
    private sealed class InternalControllerProvider(IEnumerable<Type> controllers) : IApplicationFeatureProvider<ControllerFeature>
    {
        public void PopulateFeature(IEnumerable<ApplicationPart> parts, ControllerFeature feature)
        {
            foreach (var controller in controllers)
            {
                feature.Controllers.Add(controller.GetTypeInfo());
            }
        }
    }
}
