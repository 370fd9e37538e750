using System.Reflection;
using System.Text.RegularExpressions;
using GridApi.EntityFrameworkCore.Hosting;
using Microsoft.AspNetCore.Mvc.ApiExplorer;
using Microsoft.AspNetCore.Mvc.Controllers;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace GridApi.EntityFrameworkCore.Endpoints.OpenApi;

/// <summary>
/// Describes the <see cref="GridRequest"/> of an application's own endpoints, with the body or the parameters of the routes that it
/// stands for. The generator has already described their typed replies.
/// </summary>
internal static partial class OwnOperations
{
    private static readonly string[] ProblemStatuses = ["400", "429", "503", "504"];
    private static readonly string[] UnsupportedParameters = ["pivotBy", "parent"];

    public static void Describe(OpenApiDocument document, JoinedDocument source, IServiceProvider services)
    {
        var groups = services.GetService<IApiDescriptionGroupCollectionProvider>()?.ApiDescriptionGroups.Items ?? [];
        foreach (var description in groups.SelectMany(group => group.Items).Where(TakesGridRequest))
        {
            var method = HttpMethod.Parse(description.HttpMethod ?? "GET");
            var path = "/" + RouteParameter().Replace(description.RelativePath ?? "", "{${name}}").Trim('/');
            if (document.Paths.GetValueOrDefault(path)?.Operations?.GetValueOrDefault(method) is { } operation)
            {
                Describe(operation, method == HttpMethod.Get || method == HttpMethod.Head, source);
                source.AddComponents(document);
            }
        }
    }

    private static void Describe(OpenApiOperation operation, bool isFromUrl, JoinedDocument source)
    {
        var route = isFromUrl ? source.OperationOf("rows", HttpMethod.Get) : source.OperationOf("query", HttpMethod.Post);
        if (isFromUrl)
        {
            var inUrl = route.Parameters!.OfType<OpenApiParameter>().Where(parameter => !UnsupportedParameters.Contains(parameter.Name));
            operation.Parameters =
                [.. (operation.Parameters ?? []).UnionBy(inUrl, parameter => parameter.Name, StringComparer.OrdinalIgnoreCase)];
        }
        else
        {
            // The route's examples are about the demo's grids.
            var schema = route.RequestBody!.Content!["application/json"].Schema;
            operation.RequestBody = new OpenApiRequestBody
            {
                Content = new Dictionary<string, OpenApiMediaType> { ["application/json"] = new() { Schema = schema } },
            };
        }

        operation.Responses ??= [];
        Array.ForEach(ProblemStatuses, status => operation.Responses.TryAdd(status, route.Responses![status]));
    }

    private static bool TakesGridRequest(ApiDescription description)
    {
        var action = description.ActionDescriptor;
        var handler = (action as ControllerActionDescriptor)?.MethodInfo ?? action.EndpointMetadata.OfType<MethodInfo>().FirstOrDefault();
        return action.EndpointMetadata.OfType<GridEndpoint>().Any()
            || handler?.GetParameters().Any(parameter => parameter.ParameterType == typeof(GridRequest)) is true;
    }

    // A document's path has only the name of a parameter such as {id:int} or {*rest}.
    [GeneratedRegex(@"\{\**(?<name>[^:=?}]+)[^}]*\}")]
    private static partial Regex RouteParameter();
}
