using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.Core.Schema;
using Microsoft.OpenApi;

namespace GridApi.Tests.Hosting;

public sealed partial class OpenApiTests(Shop shop) : IClassFixture<Shop>
{
    [Fact]
    public async Task The_document_is_valid_and_has_every_route()
    {
        var (document, diagnostic) = OpenApiDocument.Parse(await TextAsync(), OpenApiConstants.Json);
        Assert.Empty(diagnostic!.Errors.Concat(diagnostic.Warnings));
        Assert.Empty(document!.Validate(ValidationRuleSet.GetDefaultRuleSet()));
        Assert.Equal(
            [
                "applyBulkEdit",                "applyChanges", "checkLive", "checkReady", "deleteFilter", "deleteRow", "describeGrid", "downloadRows", "explainQuery",
                "exportRows", "getFilter", "getRow", "getTile", "importRows", "insertRow", "listFilters", "listGrids", "listRows",
                "locateRow", "queryAgGrid", "queryDataTables", "queryExtent", "queryFacets", "queryMui", "queryPrime", "queryRows",
                "queryTanStack", "queryTile", "readDataTablesPage", "readFlutterArtistPage", "replaceFilter", "saveFilter",
                "streamEvents", "updateMuiRow", "updateRow",
            ],
            document!.Paths.Values.SelectMany(path => path.Operations!.Values).Select(operation => operation.OperationId).Order());
    }

    [Fact]
    public async Task Every_reference_resolves_and_the_filter_is_recursive()
    {
        var text = await TextAsync();
        var document = JsonNode.Parse(text);
        Assert.All(Reference().Matches(text), match =>
            Assert.NotNull(match.Groups[1].Value.Split('/').Skip(1).Aggregate(document, (node, step) => node?[step])));
        Assert.Matches(Reference(), text);
        Assert.Equal("#/components/schemas/Filter", (string?)(await SchemaAsync("AndFilter"))["properties"]!["and"]!["items"]!["$ref"]);
    }

    [Fact]
    public async Task The_grid_parameter_offers_the_served_grids()
    {
        var parameter = JsonNode.Parse(await TextAsync())!["components"]!["parameters"]!["Grid"]!;
        Assert.Equal(["items", "a/b %2F", "wide"], Texts(parameter["schema"]!["enum"]));
        Assert.Equal("items", (string?)parameter["example"]);
    }

    [Theory]
    [InlineData("GridList", "/api/v1/grids")]
    [InlineData("Grid", "/api/v1/grids/items")]
    [InlineData("Window", """/api/v1/grids/items/rows?pivotBy=size&aggregates=[{"field":"id","fn":"sum"}]""")]
    [InlineData("Problem", "/api/v1/grids/items/rows?limit=x")]
    public async Task A_reply_has_the_members_of_its_schema(string schema, string path) => Assert.Equal(
        (await SchemaAsync(schema))["properties"]!.AsObject().Select(member => member.Key).Except(["current", "count"]),
        (await shop.Server.GetAsync(path)).Body.EnumerateObject().Select(member => member.Name));

    [Fact]
    public async Task The_lists_of_operators_types_and_codes_match_the_server()
    {
        var fields = (await shop.Server.GetAsync("/api/v1/grids/items"))["fields"].EnumerateArray()
            .Concat((await shop.Server.GetAsync("/api/v1/grids/wide"))["fields"].EnumerateArray());
        var codes = typeof(ErrorCode).GetFields(BindingFlags.Public | BindingFlags.Static).Select(code => (ErrorCode)code.GetValue(null)!);

        Assert.Equal(
            fields.SelectMany(field => field.GetProperty("operators").Deserialize<string[]>()!).Distinct().Order(),
            Texts((await SchemaAsync("Operator"))["enum"]).Order());
        Assert.Equal(
            Enum.GetNames<FieldType>().Select(name => name.ToLowerInvariant()),
            Texts((await SchemaAsync("Field"))["properties"]!["type"]!["enum"]));
        Assert.Equal(
            codes.Select(code => code.Name).Distinct().Order(),
            Texts((await SchemaAsync("Problem"))["properties"]!["code"]!["enum"]).Order());
    }

    private static string[] Texts(JsonNode? list) => list.Deserialize<string[]>()!;

    [GeneratedRegex("""ref":\s*"([^"]*)""")]
    private static partial Regex Reference();

    private Task<string> TextAsync() => shop.Server.Http.GetStringAsync("/openapi/v1.json");

    private async Task<JsonNode> SchemaAsync(string name) => JsonNode.Parse(await TextAsync())!["components"]!["schemas"]![name]!;
}
