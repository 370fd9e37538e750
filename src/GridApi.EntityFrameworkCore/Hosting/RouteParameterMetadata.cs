using GridApi.AspNetCore.Controllers;
using Microsoft.AspNetCore.Mvc.ApiExplorer;
using Microsoft.AspNetCore.Mvc.Controllers;
using Microsoft.AspNetCore.Mvc.ModelBinding;

namespace GridApi.EntityFrameworkCore.Hosting;

/// <summary>
/// Gives the route parameters of GridApi's actions a type. The actions declare none, and the XML comment support of
/// Microsoft.AspNetCore.OpenApi 10.0.0 fails an application's whole document on a parameter without model metadata.
/// </summary>
internal sealed class RouteParameterMetadata(IModelMetadataProvider metadata) : IApiDescriptionProvider
{
    public int Order => 0;

    public void OnProvidersExecuting(ApiDescriptionProviderContext context)
    {
    }

    public void OnProvidersExecuted(ApiDescriptionProviderContext context)
    {
        var gridActions = context.Results.Where(description => description.ActionDescriptor is ControllerActionDescriptor action
            && action.ControllerTypeInfo.IsAssignableTo(typeof(GridControllerBase)));
        foreach (var parameter in gridActions.SelectMany(description => description.ParameterDescriptions))
        {
            parameter.ModelMetadata ??= metadata.GetMetadataForType(typeof(string));
        }
    }
}
