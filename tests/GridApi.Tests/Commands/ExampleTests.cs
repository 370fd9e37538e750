using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using GridApi.Tests.Harness;
using GridApi.Tests.SavedFilters;

namespace GridApi.Tests.Commands;

/// <summary>Every request that we offer a user to try must work on the demo, find something, and fit the OpenAPI document.</summary>
[Collection(nameof(DemoFixture))]
public sealed partial class ExampleTests(DemoFixture demo)
{
    private static readonly Dictionary<string, string> ApiHttp = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "api.http"))
        .Split("\n### ").Skip(1).Select(block => block.Split('\n', 2)).ToDictionary(parts => parts[0], parts => parts[1].Trim());

    public static TheoryData<string> Titles => [.. ApiHttp.Keys];

    [Theory]
    [MemberData(nameof(Titles))]
    public async Task A_request_in_api_http_runs(string title)
    {
        var request = HttpRequestText().Match(ApiHttp[title]);
        Assert.True(request.Success, $"Not one request to {{{{host}}}}: {ApiHttp[title]}");

        var parts = request.Groups;
        await AssertRunsAsync(parts["method"].Value, parts["path"].Value, parts["type"].Value, parts["body"].Value);
    }

    [Fact]
    public async Task Every_OpenAPI_operation_runs_as_Swagger_UI_fills_it_in()
    {
        var document = JsonNode.Parse((await demo.Server.GetAsync("/openapi/v1.json")).Text)!;
        var operations = Members(document["paths"])
            .SelectMany(path => Members(path.Value).Select(method => (path.Key, method.Key, method.Value!))).ToList();

        Assert.NotEmpty(operations);
        foreach (var (path, method, operation) in operations)
        {
            var url = UrlOf(path, (operation["parameters"]?.AsArray() ?? []).Select(parameter => Resolve(document, parameter!)));
            if (operation["requestBody"] is not { } body)
            {
                await AssertRunsAsync(method, url, "", "");
                continue;
            }

            foreach (var (mediaType, content) in Members(Resolve(document, body)["content"]).Where(each => !IsBinary(each.Value)))
            {
                Assert.NotEmpty(Members(content!["examples"]));
                foreach (var (_, example) in Members(content["examples"]))
                    await AssertRunsAsync(method, url, mediaType, Resolve(document, example!)["value"]!.ToString());
            }
        }
    }

    [Fact]
    public async Task Every_route_has_a_request_in_api_http()
    {
        var contract = await ContractAsync();
        var shown = ApiHttp.Values.Select(text => HttpRequestText().Match(text).Groups)
            .Select(request => contract.Find(request["method"].Value, request["path"].Value));

        var missing = contract.Operations.Except(shown).Select(operation => $"{operation.Method} {operation.Path}").ToList();
        Assert.True(missing.Count == 0, $"Add a request to api.http for: {string.Join(", ", missing)}");
    }

    [Fact]
    public async Task Every_route_s_refusal_fits_the_document()
    {
        var contract = await ContractAsync();
        foreach (var operation in contract.Operations.Where(each => each.Path.Contains("{grid}", StringComparison.Ordinal)))
        {
            var url = operation.Path.Replace("{grid}", "nowhere", StringComparison.Ordinal);
            var reply = await demo.Server.SendAsync(HttpMethod.Parse(operation.Method), url);

            reply.AssertProblem(404, "not_found");
            contract.AssertReply(operation.Method, url, reply);
        }
    }

    [Theory]
    [InlineData("""{"grids": [{"name": 1}]}""", "/grids/0/name")]
    [InlineData("""{"grids": [{"name": "a", "size": 1}]}""", "/grids/0")]
    [InlineData("{}", "grids")]
    public async Task A_reply_that_differs_from_the_document_is_noticed(string reply, string place)
    {
        var contract = await ContractAsync();

        var failure = Record.Exception(() => contract.AssertReply("GET", "/api/v1/grids", new(200, "application/json", reply)));
        Assert.Contains(place, failure?.Message.Split("does not fit")[1]);
    }

    private static bool IsBinary(JsonNode? content) => (string?)content!["schema"]!["format"] == "binary";

    private static JsonObject Members(JsonNode? node) => node?.AsObject() ?? [];

    private static JsonNode Resolve(JsonNode document, JsonNode node) =>
        node["$ref"]?.GetValue<string>().Split('/').Skip(1).Aggregate(document, (parent, name) => parent[name]!) ?? node;

    private static string UrlOf(string path, IEnumerable<JsonNode> parameters)
    {
        var query = new List<string>();
        foreach (var parameter in parameters.Where(parameter => parameter["example"] is not null))
        {
            var value = Uri.EscapeDataString(parameter["example"]!.ToString());
            if ((string?)parameter["in"] == "path")
                path = path.Replace($"{{{parameter["name"]}}}", value, StringComparison.Ordinal);
            else
                query.Add($"{parameter["name"]}={value}");
        }

        return $"{path}?{string.Join('&', query)}";
    }

    private async Task<ApiContract> ContractAsync() => new((await demo.Server.GetAsync("/openapi/v1.json")).Text);

    private async Task AssertRunsAsync(string method, string path, string mediaType, string body)
    {
        var contract = await ContractAsync();
        contract.AssertRequest(method, path, mediaType, body);
        if (path.TrimEnd('?').Split('/') is [.., var grid, "events"])
        {
            (await EventReader.OpenAsync(demo.Server, grid)).Dispose();

            // Opening the stream asserted this status and media type.
            contract.AssertReply(method, path, new(200, "text/event-stream", ""));
            return;
        }

        // A user pastes the id that saving gave.
        if (path.Contains("/filters/{id}", StringComparison.Ordinal))
            path = path.Replace("{id}", await demo.Server.SaveAsync("population > 0", "cities"), StringComparison.Ordinal);

        using var content = body is "" ? null : new StringContent(body, Encoding.UTF8, mediaType);
        var reply = await demo.Server.SendAsync(HttpMethod.Parse(method), path, content);

        Assert.True(reply.Status is 200 or 201 or 204 && !HasNoRows(reply), $"{method} {path} {body} gave {reply}");
        contract.AssertReply(method, path, reply);
    }

    private static bool HasNoRows(Reply reply) =>
        reply.MediaType == "application/json" && reply.Body.TryGetProperty("rows", out var rows) && rows.GetArrayLength() == 0;

    [GeneratedRegex(@"^(?<method>[A-Z]+) \{\{host\}\}(?<path>\S+)(\nContent-Type: (?<type>\S+)\n\n(?<body>.+))?$", RegexOptions.Singleline)]
    private static partial Regex HttpRequestText();
}
