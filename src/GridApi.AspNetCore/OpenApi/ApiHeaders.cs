using System.Text.Json.Nodes;
using GridApi.AspNetCore.Http;

namespace GridApi.AspNetCore.OpenApi;

/// <summary>Adds to each route in the OpenAPI document the headers and error responses that many routes share.</summary>
internal static class ApiHeaders
{
    private static readonly string[] WindowOperations = ["queryRows", "listRows", "getRow", "queryMui", "queryAgGrid",
        "readFlutterArtistPage"];
    private static readonly string[] FileOperations = ["exportRows", "downloadRows"];
    private static readonly (string Status, string Name)[] Errors = [("401", "Unauthenticated"), ("429", "Busy"), ("503", "Unavailable")];

    public static void AddTo(JsonNode source)
    {
        var routes = source["paths"]!.AsObject().Where(path => path.Key.StartsWith("/api/", StringComparison.Ordinal));
        foreach (var operation in routes.SelectMany(path => path.Value!.AsObject()).Select(method => method.Value!))
        {
            var parameters = (operation["parameters"] ??= new JsonArray()).AsArray();
            parameters.Add(Reference("parameters", "Position"));
            parameters.Add(Reference("parameters", "TraceParent"));

            var responses = operation["responses"]!.AsObject();
            var (status, success) = responses.First(response => response.Key.StartsWith('2'));
            if (HeadersOf(operation, status).ToList() is [_, ..] names)
            {
                // Headers cannot be added to a $ref, so a shared response is copied first.
                var shared = ((string?)success!["$ref"])?.Split('/')[^1];
                responses[status] = success = (shared is null ? success : source["components"]!["responses"]![shared]!).DeepClone();
                success["headers"] = new JsonObject(names.Select(name => KeyValuePair.Create(name, (JsonNode?)Reference("headers", name))));
            }

            foreach (var (code, name) in Errors.Where(error => !responses.ContainsKey(error.Status)))
            {
                responses.Insert(responses.Count(each => string.CompareOrdinal(each.Key, code) < 0), code, Reference("responses", name));
            }
        }
    }

    private static IEnumerable<string> HeadersOf(JsonNode operation, string status)
    {
        var id = (string)operation["operationId"]!;
        var tag = (string)operation["tags"]![0]!;
        (string Name, bool IsGiven)[] headers =
        [
            (PositionToken.Header, tag is "Editing" or "Events"),
            ("Server-Timing", WindowOperations.Contains(id) || id is "getTile" or "queryTile"),
            ("Content-Disposition", FileOperations.Contains(id)),
            ("ETag", id is "getRow" or "getTile" or "queryTile"),
            ("Location", status is "201"),
        ];
        return headers.Where(header => header.IsGiven).Select(header => header.Name);
    }

    private static JsonObject Reference(string kind, string name) => new() { ["$ref"] = $"#/components/{kind}/{name}" };
}
