extern alias JsonSchemaNet;

using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Web;
using JsonSchemaNet::Json.Schema;

namespace GridApi.Tests.Harness;

/// <summary>
/// Holds requests and replies to a server's OpenAPI document. It is stricter than the document in one way: an object that lists its
/// members may have no others unless it says so, so that a member which is not described fails too.
/// </summary>
public sealed class ApiContract
{
    private readonly JsonNode document;
    private readonly JsonNode schemas;

    public ApiContract(string openApi)
    {
        document = JsonNode.Parse(openApi)!;
        schemas = document["components"]!["schemas"]!.DeepClone();
        var extended = schemas.AsObject().SelectMany(schema => schema.Value!["allOf"]?.AsArray() ?? []);
        RefuseOtherMembers(schemas, [.. extended.Select(part => schemas[((string)part!["$ref"]!).Split('/')[^1]]!)]);
        Operations = [.. document["paths"]!.AsObject().SelectMany(
            path => path.Value!.AsObject(), (path, method) => new Operation(method.Key.ToUpperInvariant(), path.Key, method.Value!))];
    }

    public IReadOnlyList<Operation> Operations { get; }

    public Operation Find(string method, string url)
    {
        var found = Operations.SingleOrDefault(each => each.Matches(method, url));
        Assert.True(found is not null, $"The OpenAPI document has no route for {method} {url}.");
        return found;
    }

    public void AssertRequest(string method, string url, string mediaType, string body)
    {
        var operation = Find(method, url).Json;
        var parameters = (operation["parameters"]?.AsArray() ?? []).Select(parameter => Resolve(parameter!)).ToList();
        var query = HttpUtility.ParseQueryString(url.Split('?', 2).ElementAtOrDefault(1) ?? "");
        foreach (var name in query.AllKeys)
        {
            var schema = parameters.Find(each => (string?)each["in"] == "query" && (string?)each["name"] == name)?["schema"];
            Assert.True(schema is not null, $"{method} {url}: the parameter '{name}' is not described.");
            var isText = (string?)Resolve(schema)["type"] == "string";
            AssertFits(schema, isText ? JsonSerializer.Serialize(query[name]) : query[name]!, $"'{name}' in {method} {url}");
        }

        if (body is "")
        {
            Assert.False((bool?)operation["requestBody"]?["required"] ?? false, $"{method} {url} needs a body.");
            return;
        }

        var content = operation["requestBody"]?["content"]?[mediaType];
        Assert.True(content is not null, $"{method} {url}: a body of {mediaType} is not described.");
        var isFile = (string?)content["schema"]!["type"] == "string";
        AssertFits(content["schema"]!, isFile ? JsonSerializer.Serialize(body) : body, $"The body of {method} {url}");
    }

    public void AssertReply(string method, string url, Reply reply)
    {
        var responses = Find(method, url).Json["responses"]!;
        var response = responses[$"{reply.Status}"] ?? (reply.Status >= 400 ? responses["default"] : null);
        Assert.True(response is not null, $"{method} {url}: the status {reply.Status} is not described.");

        var contents = Resolve(response)["content"];
        if (contents is null)
        {
            Assert.Empty(reply.Text);
            return;
        }

        var content = contents[reply.MediaType ?? ""];
        Assert.True(content is not null, $"{method} {url}: a reply of {reply.MediaType} is not described.");
        if (reply.MediaType is "application/json" or "application/problem+json")
            AssertFits(content["schema"]!, reply.Text, $"The reply to {method} {url}");
    }

    // A schema that others extend with allOf stays open, since it cannot see their members.
    private static void RefuseOtherMembers(JsonNode? node, HashSet<JsonNode> extended)
    {
        IEnumerable<JsonNode?> children = node is JsonObject members ? members.Select(member => member.Value) : node as JsonArray ?? [];
        foreach (var child in children)
            RefuseOtherMembers(child, extended);

        if (node is JsonObject schema && schema["properties"] is not null && !extended.Contains(schema))
            schema.TryAdd(schema["allOf"] is null ? "additionalProperties" : "unevaluatedProperties", false);
    }

    private JsonNode Resolve(JsonNode node) =>
        ((string?)node["$ref"])?.Split('/').Skip(1).Aggregate(document, (parent, name) => parent[name]!) ?? node;

    private void AssertFits(JsonNode schema, string json, string what)
    {
        var whole = new JsonObject
        {
            ["$schema"] = "https://json-schema.org/draft/2020-12/schema",
            ["$defs"] = schemas.DeepClone(),
            ["allOf"] = new JsonArray(schema.DeepClone()),
        };
        var text = whole.ToJsonString().Replace("#/components/schemas/", "#/$defs/", StringComparison.Ordinal);
        var result = JsonSchema.FromText(text).Evaluate(JsonElement.Parse(json), new() { OutputFormat = OutputFormat.Hierarchical });
        Assert.True(result.IsValid, $"{what} does not fit OpenApi/schemas.json: {string.Join("; ", ErrorsOf(result).Distinct().Take(10))}");
    }

    private static IEnumerable<string> ErrorsOf(EvaluationResults result)
    {
        if (result.IsValid)
            return [];

        var own = result.Errors?.Select(error => $"{result.InstanceLocation}: {error.Value}") ?? [];
        return (result.Details ?? []).SelectMany(ErrorsOf).Concat(own);
    }

    /// <summary>A method on a path template, with its description.</summary>
    public sealed record Operation(string Method, string Path, JsonNode Json)
    {
        public bool Matches(string method, string url) =>
            Method.Equals(method, StringComparison.OrdinalIgnoreCase)
            && Regex.IsMatch(url.Split('?')[0], $"^{Regex.Replace(Path, @"\{\w+\}", "[^/]+")}$");
    }
}
