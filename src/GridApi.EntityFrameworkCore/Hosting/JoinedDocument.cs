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
    private const string Written = $"/{ApiDefinition.DefaultPrefix}";

    private readonly string own = $"GridApi{suffix}.";

    private OpenApiDocument Source => field ??= Read();

    public OpenApiOperation OperationOf(string route, HttpMethod method) => Source.Paths[$"{Written}/{{grid}}/{route}"].Operations![method];

    /// <summary>Replaces what the generator has made of GridApi's controllers, whose actions declare neither bodies nor replies.</summary>
    public void AddRoutes(OpenApiDocument document, Func<OpenApiParameter> describeGrids)
    {
        var written = Source;
        var replaced = new List<(OpenApiOperation Made, OpenApiOperation Written)>();
        foreach (var (path, item) in written.Paths.Where(path => path.Key.StartsWith(Written, StringComparison.Ordinal)))
        {
            var operations = document.Paths.GetValueOrDefault($"/{api.Prefix}{path[Written.Length..]}")?.Operations;

            // HEAD only mirrors GET.
            operations?.Remove(HttpMethod.Head);
            foreach (var (method, operation) in item.Operations!.Where(each => operations?.ContainsKey(each.Key) is true))
            {
                // The application's transformers may have said how to sign in.
                operation.Security = operations![method].Security;
                operation.OperationId = own + operation.OperationId;
                replaced.Add((operations[method], operation));
                operations[method] = operation;
            }
        }

        if (replaced.Count > 0)
        {
            JoinTags(document, written, replaced.SelectMany(each => each.Made.Tags?.Select(tag => tag.Name) ?? []));
            written.Components!.Parameters!["Grid"] = describeGrids();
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
        return OpenApiDocument.Parse(Reference().Replace(source.ToJsonString(), "${0}" + own), OpenApiConstants.Json).Document!;
    }

    private IDictionary<string, T> Join<T>(IDictionary<string, T> ours, IDictionary<string, T>? theirs)
    {
        theirs ??= new Dictionary<string, T>();
        foreach (var (name, component) in ours)
        {
            theirs.TryAdd(own + name, component);
        }

        return theirs;
    }

    // ASP.NET Core has made a tag for each of our controllers.
    private static void JoinTags(OpenApiDocument document, OpenApiDocument written, IEnumerable<string?> made)
    {
        var used = document.Paths.Values.SelectMany(item => item.Operations?.Values.ToList() ?? [])
            .SelectMany(operation => operation.Tags?.Select(tag => tag.Name) ?? []).ToHashSet();
        var unused = made.Except(used).ToHashSet();
        document.Tags = (document.Tags?.Where(tag => !unused.Contains(tag.Name)) ?? [])
            .UnionBy(written.Tags!.Where(tag => used.Contains(tag.Name)), tag => tag.Name).ToHashSet();
    }

    [GeneratedRegex(@"#/components/\w+/")]
    private static partial Regex Reference();
}
