using GridApi.AspNetCore.Controllers;
using GridApi.AspNetCore.Registration;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Members;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ApiExplorer;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;

namespace GridApi.EntityFrameworkCore.Hosting;

/// <summary>Registers GridApi's services in the application's container.</summary>
internal static class AppRegistration
{
    /// <summary>Adds the grids of one <c>AddGridApi</c> call. The first call also adds what all of them share.</summary>
    public static IServiceCollection AddHostedGrids(this IServiceCollection services, ApiDefinition api)
    {
        var earlier = services.Where(service => service.ServiceType == typeof(ApiDefinition))
            .Select(service => (ApiDefinition)service.ImplementationInstance!).ToList();
        earlier.ForEach(other => RequireDistinct(api, other));
        if (earlier.Count == 0)
        {
            AddShared(services);
        }

        services.AddSingleton(api);
        return services.AddSingleton<IHostedService>(provider => ActivatorUtilities.CreateInstance<StartCheck>(provider, api));
    }

    /// <summary>Adds what runs a request, with no route.</summary>
    public static IServiceCollection AddRunner(this IServiceCollection services)
    {
        services.TryAddSingleton<AppJson>();
        services.TryAddSingleton<ModelRuntimes>();
        return services.AddGridRunner<ApplicationHost>();
    }

    private static void AddShared(IServiceCollection services)
    {
        var controllers = GridApiRegistration.Controllers.Where(type => type.IsAssignableTo(typeof(GridControllerBase))).ToList();
        foreach (var controller in controllers)
        {
            // An application may take its controllers from its container.
            services.AddTransient(controller);
        }

        services.AddRunner();
        services.AddTransient<IApiDescriptionProvider, RouteParameterMetadata>();
        services.AddOptions<MvcOptions>()
            .Configure<IEnumerable<ApiDefinition>>((mvc, apis) => mvc.Conventions.Add(new GridRoutes([.. apis], controllers)));
        services.AddGridPipeline<ApplicationHost>(controllers);
    }

    // Saved filters, metrics and calls in the same process know a grid by its name alone.
    private static void RequireDistinct(ApiDefinition api, ApiDefinition other)
    {
        if (IsUnder(api.Prefix, other.Prefix) || IsUnder(other.Prefix, api.Prefix))
        {
            throw new SetupException(
                $"The routes of {api.ContextType.Name} at /{api.Prefix} overlap those of {other.ContextType.Name} at /{other.Prefix}. "
                + "Give each call of AddGridApi a RoutePrefix of its own.");
        }

        if (api.Grids.Find(grid => other.Grids.Exists(taken => InputValue.SameName(taken.Name, grid.Name))) is { } duplicate)
        {
            throw duplicate.Error($"A grid of {other.ContextType.Name} has this name. Give each grid a name of its own.");
        }
    }

    private static bool IsUnder(string path, string prefix) => $"{path}/".StartsWith($"{prefix}/", StringComparison.OrdinalIgnoreCase);
}
