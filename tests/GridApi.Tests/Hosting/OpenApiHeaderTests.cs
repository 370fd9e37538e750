using System.Text;
using System.Text.Json.Nodes;
using GridApi.Server.Hosting;
using GridApi.Tests.Access;
using GridApi.Tests.Editing;
using GridApi.Tests.Harness;
using Microsoft.OpenApi;

namespace GridApi.Tests.Hosting;

public sealed class OpenApiHeaderTests(OpenApiHeaderTests.Notes notes) : IClassFixture<OpenApiHeaderTests.Notes>
{
    // These are for HTTP's own machinery, and no client acts on them.
    private static readonly string[] Plumbing =
    [
        "Date", "Server", "Content-Type", "Content-Length", "Transfer-Encoding", "Vary", "Cache-Control", "X-Content-Type-Options",
        "X-Accel-Buffering",
    ];

    [Theory]
    [InlineData("POST", "query", "{}")]
    [InlineData("POST", "mui", "{}")]
    [InlineData("POST", "ag-grid", "{}")]
    [InlineData("POST", "facets", "{'facets': ['id']}")]
    [InlineData("POST", "explain", "{}")]
    [InlineData("POST", "export", "{'format': 'csv'}")]
    [InlineData("POST", "rows", "{'id': 2}")]
    [InlineData("POST", "filters", "{'name': 'few', 'filter': 'id < 3'}")]
    [InlineData("GET", "rows", null)]
    [InlineData("GET", "rows/{key}", null)]
    [InlineData("GET", "flutter-artist", null)]
    [InlineData("GET", "events", null)]
    public async Task A_reply_has_the_headers_that_the_document_gives_it(string method, string route, string? body)
    {
        var operation = (await ReadAsync()).Paths[$"/api/v1/grids/{{grid}}/{route}"].Operations![new(method)];
        foreach (var token in new[] { Tokens.For("{}"), "wrong" })
        {
            using var request = new HttpRequestMessage(new(method), TestServer.PathOf("notes", route.Replace("{key}", "1")));
            request.Headers.Authorization = new("Bearer", token);
            request.Content = body is null ? null : new StringContent(Writes.Quoted(body), Encoding.UTF8, "application/json");
            using var reply = await notes.Server.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);

            // One host gives no position.
            Assert.Equal(
                reply.Headers.Concat(reply.Content.Headers).Select(header => header.Key).Except(Plumbing).Order(),
                (operation.Responses![$"{(int)reply.StatusCode}"].Headers?.Keys ?? []).Except(["GridApi-Position"]).Order());
        }
    }

    [Fact]
    public async Task Every_route_takes_a_position_and_edits_and_events_give_one()
    {
        var operations = (await ReadAsync()).Paths.Where(path => path.Key.StartsWith("/api", StringComparison.Ordinal))
            .SelectMany(path => path.Value.Operations!.Values).ToList();
        Assert.All(operations, operation =>
            Assert.Contains(operation.Parameters!, it => it is { Name: "GridApi-Position", In: ParameterLocation.Header }));
        Assert.Equal(
            ["applyBulkEdit", "applyChanges", "deleteRow", "importRows", "insertRow", "streamEvents", "updateMuiRow", "updateRow"],
            operations.Where(operation => operation.Responses!.Values.Any(it => it.Headers?.ContainsKey("GridApi-Position") is true))
                .Select(operation => operation.OperationId).Order());
    }

    [Fact]
    public async Task Another_origin_may_read_exactly_the_documented_headers()
    {
        var document = JsonNode.Parse(await notes.Server.Http.GetStringAsync("/openapi/v1.json"))!;
        Assert.Equal(
            CorsOrigins.PolicyFor(["*"]).ExposedHeaders.Order(),
            document["components"]!["headers"]?.AsObject().Select(header => header.Key).Order());
    }

    private async Task<OpenApiDocument> ReadAsync() =>
        OpenApiDocument.Parse(await notes.Server.Http.GetStringAsync("/openapi/v1.json"), OpenApiConstants.Json).Document!;

    public sealed class Notes() : ServedDatabase(
        "create table notes (id int primary key); insert into notes values (1)",
        $$"""{ "grids": { "notes": { "editable": true } }, "store": { "schema": "gridapi" }, {{Tokens.Auth}} }""");
}
