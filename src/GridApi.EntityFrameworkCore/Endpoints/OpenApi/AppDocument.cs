using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Hosting;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace GridApi.EntityFrameworkCore.Endpoints.OpenApi;

/// <summary>Completes an application's OpenAPI documents, whether <c>AddOpenApi</c> or Swashbuckle generates them.</summary>
internal sealed class AppDocument(IServiceProvider services)
{
    public static void AddTo(IServiceCollection services)
    {
        if (services.Any(service => service.ServiceType == typeof(AppDocument)))
        {
            return;
        }

        services.AddSingleton<AppDocument>();
        services.ConfigureAll<OpenApiOptions>(openApi => openApi.AddDocumentTransformer((document, context, _) =>
        {
            context.ApplicationServices.GetRequiredService<AppDocument>().Complete(document);
            return Task.CompletedTask;
        }));
        SwashbuckleFilter.AddTo(services);
    }

    public void Complete(OpenApiDocument document)
    {
        var apis = services.GetServices<ApiDefinition>().ToList();
        foreach (var (index, api) in apis.Index())
        {
            // The first context's names stay the same when another is added.
            var suffix = index == 0 ? "" : $"{index + 1}";
            new JoinedDocument(api, suffix).AddRoutes(document, () => GridNames.ParameterFor(api, services));
        }

        OwnOperations.Describe(document, new JoinedDocument(apis.FirstOrDefault() ?? new(typeof(object)), ""), services);
    }
}
