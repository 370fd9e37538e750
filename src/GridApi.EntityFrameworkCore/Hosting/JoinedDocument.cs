using System.Text.RegularExpressions;
using GridApi.AspNetCore.OpenApi;
using GridApi.EntityFrameworkCore.Building;
using Microsoft.OpenApi;

namespace GridApi.EntityFrameworkCore.Hosting;

/// <summary>Describes GridApi's routes in the application's OpenAPI document, under names that cannot be the application's.</summary>
/// <param name="api">One call of <c>AddGridApi</c>.</param>
/// <param name="suffix">Tells this call's operations and components from those of other calls.</param>
internal sealed partial class JoinedDocument(ApiDefinition api, string suffix)
{
    private const string SourcePrefix = $"/{ApiDefinition.DefaultPrefix}";

    private readonly string namePrefix = $"GridApi{suffix}.";

    private OpenApiDocument Source => field ??= Read();

    public OpenApiOperation OperationOf(string route, HttpMethod method) =>
        Source.Paths[$"{SourcePrefix}/{{grid}}/{route}"].Operations![method];

    /// <summary>Replaces what the generator has made of GridApi's controllers, whose actions declare neither bodies nor replies.</summary>
    public void AddRoutes(OpenApiDocument document, Func<OpenApiParameter> describeGrids)
    {
        var source = Source;
        var replaced = new List<(OpenApiOperation Generated, OpenApiOperation Source)>();
        foreach (var (path, item) in source.Paths.Where(path => path.Key.StartsWith(SourcePrefix, StringComparison.Ordinal)))
        {
            var operations = document.Paths.GetValueOrDefault($"/{api.Prefix}{path[SourcePrefix.Length..]}")?.Operations;

            // HEAD only mirrors GET.
            operations?.Remove(HttpMethod.Head);
            foreach (var (method, operation) in item.Operations!.Where(entry => operations?.ContainsKey(entry.Key) is true))
            {
                // The application's transformers may have said how to sign in.
                operation.Security = operations![method].Security;
                operation.OperationId = namePrefix + operation.OperationId;
                replaced.Add((operations[method], operation));
                operations[method] = operation;
            }
        }

        if (replaced.Count > 0)
        {
            JoinTags(document, source, replaced.SelectMany(entry => entry.Generated.Tags?.Select(tag => tag.Name) ?? []));
            source.Components!.Parameters!["Grid"] = describeGrids();
            AddComponents(document);
        }
    }

    public void AddComponents(OpenApiDocument document)
    {
        var from = Source.Components!;
        var to = document.Components ??= new();
        to.Schemas = Join(from.Schemas!, to.Schemas);
        to.Parameters = Join(from.Parameters!, to.Parameters);
        to.Headers = Join(from.Headers!, to.Headers);
        to.Responses = Join(from.Responses!, to.Responses);
    }

    private OpenApiDocument Read()
    {
        var source = ApiDocument.LoadSource(api.Extensions);
        source["components"]!["parameters"]!["Grid"]!.AsObject().Remove("example");
        return OpenApiDocument.Parse(Reference().Replace(source.ToJsonString(), "${0}" + namePrefix), OpenApiConstants.Json).Document!;
    }

    private IDictionary<string, T> Join<T>(IDictionary<string, T> sourceComponents, IDictionary<string, T>? appComponents)
    {
        appComponents ??= new Dictionary<string, T>();
        foreach (var (name, component) in sourceComponents)
        {
            appComponents.TryAdd(namePrefix + name, component);
        }

        return appComponents;
    }

    // ASP.NET Core has made a tag for each of our controllers.
    private static void JoinTags(OpenApiDocument document, OpenApiDocument source, IEnumerable<string?> generatedTags)
    {
        var used = document.Paths.Values.SelectMany(item => item.Operations?.Values.ToList() ?? [])
            .SelectMany(operation => operation.Tags?.Select(tag => tag.Name) ?? []).ToHashSet();
        var unused = generatedTags.Except(used).ToHashSet();
        document.Tags = (document.Tags?.Where(tag => !unused.Contains(tag.Name)) ?? [])
            .UnionBy(source.Tags!.Where(tag => used.Contains(tag.Name)), tag => tag.Name).ToHashSet();
    }

    [GeneratedRegex(@"#/components/\w+/")]
    private static partial Regex Reference();
}
