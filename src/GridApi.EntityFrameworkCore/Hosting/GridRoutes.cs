using GridApi.EntityFrameworkCore.Building;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Mvc.ApplicationModels;

namespace GridApi.EntityFrameworkCore.Hosting;

/// <summary>
/// Maps GridApi's controllers once for each <c>AddGridApi</c> call, under that call's prefix and policies. Each endpoint carries the
/// call's <see cref="ApiDefinition"/> as metadata.
/// </summary>
internal sealed class GridRoutes(IReadOnlyList<ApiDefinition> apis, List<Type> controllers) : IApplicationModelConvention
{
    public void Apply(ApplicationModel application)
    {
        foreach (var controller in application.Controllers.Where(model => controllers.Contains(model.ControllerType)))
        {
            // Without a group they are in every OpenAPI document, as the application's own routes are.
            controller.ApiExplorer.GroupName = null;
            var selectors = controller.Selectors.SelectMany(_ => apis, SelectorFor).ToList();
            controller.Selectors.Clear();
            selectors.ForEach(controller.Selectors.Add);
        }
    }

    private static SelectorModel SelectorFor(SelectorModel declared, ApiDefinition api)
    {
        var selector = new SelectorModel(declared)
        {
            AttributeRouteModel = new() { Template = TemplateOf(declared.AttributeRouteModel?.Template, api) },
            EndpointMetadata = { api, new NoCookieRedirect() },
        };
        api.Policies.ForEach(policy => selector.EndpointMetadata.Add(new AuthorizeAttribute { Policy = policy }));
        return selector;
    }

    // An earlier convention of the application may have put a prefix of its own around the declared route.
    private static string TemplateOf(string? declared, ApiDefinition api) =>
        declared?.Contains(ApiDefinition.DefaultPrefix, StringComparison.Ordinal) is true
            ? declared.Replace(ApiDefinition.DefaultPrefix, api.Prefix, StringComparison.Ordinal)
            : api.Prefix;

    /// <summary>Has cookie authentication answer 401 and 403, where it would redirect a browser to a login page.</summary>
    private sealed class NoCookieRedirect : IDisableCookieRedirectMetadata;
}
