using System.Text.Json.Nodes;
using GridApi.AspNetCore.Runtime;
using GridApi.Core.Settings.Extending;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace GridApi.AspNetCore.OpenApi;

/// <summary>
/// Describes the routes that the controllers declare. Bodies are read and written without C# models, so their schemas and examples
/// come from the JSON files beside this one.
/// </summary>
internal sealed class ApiDocument(GridHolder holder) : IOpenApiDocumentTransformer
{
    public Task TransformAsync(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellationToken)
    {
        var source = LoadSource(holder.Settings.Extensions);

        // Anyone may read the document, so under auth it names no grid.
        var hasAuth = holder.Settings.Auth is not null;
        OfferGrids(source["components"]!["parameters"]!["Grid"]!, hasAuth || !holder.HasGrids ? [] : holder.Current.Unrestricted.Names);
        var written = OpenApiDocument.Parse(source.ToJsonString(), OpenApiConstants.Json).Document!;

        document.Info = written.Info;
        document.Tags = written.Tags;
        document.Components = written.Components;

        // This is relative to /openapi/v1.json, so it also holds under a path prefix that only a proxy knows.
        document.Servers = [new() { Url = ".." }];
        foreach (var (path, item) in document.Paths)
        {
            // HEAD only mirrors GET.
            item.Operations!.Remove(HttpMethod.Head);

            // A route without a description fails here, rather than going out undescribed.
            foreach (var method in item.Operations.Keys.ToList())
            {
                item.Operations[method] = written.Paths[path].Operations![method];
            }
        }

        if (hasAuth)
        {
            RequireTokens(document);
        }

        return Task.CompletedTask;
    }

    public static JsonNode LoadSource(Extensions extensions)
    {
        var source = Load("operations");
        source["components"]!["schemas"] = Load("schemas");
        ApiHeaders.AddTo(source);
        OfferExtensions(source["components"]!["schemas"]!, extensions);
        GeneratorSchemas.Adapt(source["components"]!["schemas"]!.AsObject());
        return source;
    }

    private static void RequireTokens(OpenApiDocument document)
    {
        document.Components!.SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
        {
            ["bearer"] = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer", BearerFormat = "JWT" },
        };
        var guarded = document.Paths.Where(path => path.Key.StartsWith("/api/", StringComparison.Ordinal));
        foreach (var operation in guarded.SelectMany(path => path.Value.Operations!.Values))
        {
            operation.Security = [new() { [new("bearer", document)] = [] }];
        }
    }

    private static JsonNode Load(string name)
    {
        using var file = typeof(ApiDocument).Assembly.GetManifestResourceStream(typeof(ApiDocument), $"{name}.json")!;
        return JsonNode.Parse(file)!;
    }

    private static void OfferExtensions(JsonNode schemas, Extensions extensions)
    {
        static void Offer(JsonNode? schema, IEnumerable<string> names)
        {
            var listed = schema!["enum"]!.AsArray();
            names.Except(listed.Select(name => (string)name!)).ToList().ForEach(name => listed.Add(JsonValue.Create(name)));
        }

        Offer(schemas["Operator"], extensions.Operators.Select(each => each.Name));
        Offer(schemas["Dialect"], extensions.Dialects.Select(each => each.Name));
        Offer(schemas["Aggregate"]!["properties"]!["fn"], extensions.Aggregates.Select(each => each.Name));
    }

    // Swagger UI then lists this server's grids, and starts on the demo's where that is one of them.
    private static void OfferGrids(JsonNode parameter, IReadOnlyList<string> grids)
    {
        if (grids.Count == 0)
        {
            return;
        }

        parameter["schema"]!["enum"] = new JsonArray([.. grids.Select(name => JsonValue.Create(name))]);
        if (!grids.Contains((string)parameter["example"]!))
        {
            parameter["example"] = grids[0];
        }
    }
}
