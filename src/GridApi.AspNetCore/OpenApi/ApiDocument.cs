using System.Text.Json.Nodes;
using GridApi.Core.Grids;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace GridApi.AspNetCore.OpenApi;

/// <summary>
/// Describes the routes that the controllers declare. Bodies are read and written without C# models, so their schemas and examples
/// come from the JSON files beside this one.
/// </summary>
internal sealed class ApiDocument(NameIndex<Grid> grids) : IOpenApiDocumentTransformer
{
    public Task TransformAsync(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellationToken)
    {
        var source = Load("operations");
        source["components"]!["schemas"] = Load("schemas");
        OfferGrids(source["components"]!["parameters"]!["Grid"]!);
        var written = OpenApiDocument.Parse(source.ToJsonString(), OpenApiConstants.Json).Document!;

        (document.Info, document.Tags, document.Components) = (written.Info, written.Tags, written.Components);
        document.Servers = [new() { Url = "/" }];
        foreach (var (path, item) in document.Paths)
        {
            // HEAD only mirrors GET, for monitors.
            item.Operations!.Remove(HttpMethod.Head);

            // A route without a description fails here, rather than going out undescribed.
            foreach (var method in item.Operations.Keys.ToList())
            {
                item.Operations[method] = written.Paths[path].Operations![method];
            }
        }

        return Task.CompletedTask;
    }

    private static JsonNode Load(string name)
    {
        using var file = typeof(ApiDocument).Assembly.GetManifestResourceStream(typeof(ApiDocument), $"{name}.json")!;
        return JsonNode.Parse(file)!;
    }

    // Swagger UI then lists this server's grids, and starts on the demo's where that is one of them.
    private void OfferGrids(JsonNode parameter)
    {
        if (grids.Count == 0)
        {
            return;
        }

        parameter["schema"]!["enum"] = new JsonArray([.. grids.Names.Select(name => JsonValue.Create(name))]);
        if (!grids.Names.Contains((string)parameter["example"]!))
        {
            parameter["example"] = grids.Names[0];
        }
    }
}
