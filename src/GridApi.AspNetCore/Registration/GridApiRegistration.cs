using System.Reflection;
using GridApi.AspNetCore.Access;
using GridApi.AspNetCore.Controllers;
using GridApi.AspNetCore.OpenApi;
using GridApi.Core.Access;
using GridApi.Core.Editing;
using GridApi.Core.Settings;
using GridApi.Postgres.Editing;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Explaining;
using GridApi.Postgres.Exporting;
using GridApi.Postgres.Facets;
using GridApi.Postgres.Windows;
using Microsoft.AspNetCore.Mvc.ApplicationParts;
using Microsoft.AspNetCore.Mvc.Controllers;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace GridApi.AspNetCore.Registration;

internal static class GridApiRegistration
{
    public static readonly IReadOnlyList<Type> Controllers =
    [
        typeof(GridsController),
        typeof(RowsController),
        typeof(ClientsController),
        typeof(EditsController),
        typeof(ExplainController),
        typeof(ExportController),
        typeof(FacetsController),
        typeof(HealthController),
        typeof(SavedFiltersController),
        typeof(EventsController),
        typeof(FlutterArtistController),
    ];

    /// <summary>Adds the controllers for <c>MapControllers</c>, and changes no option. The caller disposes the database.</summary>
    public static IServiceCollection AddGridApi(this IServiceCollection services, Database database, ServedGrids grids) =>
        services.AddGridApi(database, grids.Settings, grids);

    /// <summary>Without grids, every route answers 503 until the database can be read.</summary>
    public static IServiceCollection AddGridApi(
        this IServiceCollection services, Database database, ApiSettings settings, ServedGrids? grids) =>
        services.AddGridServices(database, settings, grids).AddWatching().AddGridControllers(Controllers);

    public static IServiceCollection AddGridControllers(this IServiceCollection services, IEnumerable<Type> controllers) =>
        services.AddMvcCore().AddApiExplorer()
            .ConfigureApplicationPartManager(parts => parts.FeatureProviders.Add(new OwnControllers(controllers))).Services;

    /// <summary>What the controllers need for one database. Inside an application, each database has a container of these.</summary>
    public static IServiceCollection AddGridServices(
        this IServiceCollection services, Database database, ApiSettings settings, ServedGrids? grids)
    {
        services.TryAddSingleton(TimeProvider.System);
        services.AddSingleton(provider => new GridHolder(settings, grids, provider.GetRequiredService<TimeProvider>()));
        services.AddScoped<RequestAccess>().AddAdmissionAndRecovery();
        services.AddTransient(provider => provider.GetRequiredService<RequestAccess>().Grids);
        services.AddScoped(provider => provider.GetRequiredService<RequestAccess>().Caller);
        services.AddSingleton(database).AddSingleton<WindowService>();
        services.AddSingleton<Explainer>();
        services.AddSingleton<ExportService>();
        services.AddSingleton<FacetService>();
        services.AddSingleton<Func<ServedGrids>>(provider => () => provider.GetRequiredService<GridHolder>().Current);
        services.AddSingleton<IRowStore, PostgresRowStore>().AddSingleton<EditService>();
        services.AddStoreAndEvents(settings, database);
        return services;
    }

    /// <summary>Adds the OpenAPI document <c>v1</c>, for <c>MapOpenApi</c>.</summary>
    public static IServiceCollection AddGridApiDocument(this IServiceCollection services) =>
        services.AddOpenApi(openApi => openApi.AddDocumentTransformer<ApiDocument>());

    /// <summary>MVC finds only public controllers by itself.</summary>
    private sealed class OwnControllers(IEnumerable<Type> controllers) : IApplicationFeatureProvider<ControllerFeature>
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
