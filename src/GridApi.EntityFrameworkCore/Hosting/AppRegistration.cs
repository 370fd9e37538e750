using GridApi.AspNetCore.Controllers;
using GridApi.AspNetCore.Registration;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Members;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ApplicationModels;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.EntityFrameworkCore.Hosting;

/// <summary>All that is added to the application's own container.</summary>
internal static class AppRegistration
{
    public static IServiceCollection AddHostedGrids(this IServiceCollection services, ApiDefinition api)
    {
        var controllers = GridApiRegistration.Controllers.Where(type => type.IsAssignableTo(typeof(GridControllerBase))).ToList();
        foreach (var controller in controllers)
        {
            // An application may take its controllers from its container.
            services.AddTransient(controller);
        }

        services.AddSingleton(api).AddSingleton<AppJson>().AddSingleton<ModelRuntimes>().AddHostedService<StartCheck>();
        services.Configure<MvcOptions>(mvc => mvc.Conventions.Add(new OwnRoutes(api, controllers)));
        services.ConfigureAll<OpenApiOptions>(openApi => openApi.AddDocumentTransformer(new JoinedDocument(api)));
        return services.AddGridPipeline<ApplicationHost>(controllers);
    }

    private sealed class OwnRoutes(ApiDefinition api, List<Type> controllers) : IApplicationModelConvention
    {
        public void Apply(ApplicationModel application)
        {
            foreach (var controller in application.Controllers.Where(each => controllers.Contains(each.ControllerType)))
            {
                // Without a group they are in every OpenAPI document, as the application's own routes are.
                controller.ApiExplorer.GroupName = null;
                foreach (var selector in controller.Selectors)
                {
                    selector.AttributeRouteModel = new() { Template = api.Prefix };
                    api.Policies.ForEach(policy => selector.EndpointMetadata.Add(new AuthorizeAttribute { Policy = policy }));
                }
            }
        }
    }
}
