using System.Text.Json.Nodes;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Hosting;

/// <summary>What a client that is generated from the OpenAPI document needs of it, and what such a client sends.</summary>
public sealed class GeneratedClientTests(GeneratedClientTests.Numbers numbers) : IClassFixture<GeneratedClientTests.Numbers>
{
    [Fact]
    public async Task A_nested_filter_runs_with_null_for_every_other_member_of_its_schema()
    {
        var schemas = JsonNode.Parse((await numbers.Server.GetAsync("/openapi/v1.json")).Text)!["components"]!["schemas"]!;
        JsonObject Filled(string schema, JsonObject given)
        {
            foreach (var (name, _) in schemas[schema]!["properties"]!.AsObject())
            {
                given.TryAdd(name, null);
            }

            return given;
        }

        JsonObject Id(string op, int value) => Filled("Filter", new() { ["field"] = "id", ["op"] = op, ["value"] = value });
        var either = Filled("Filter", new() { ["or"] = new JsonArray(Id("Lt", 3), Id("Gt", 7)) });
        var filter = Filled("Filter", new() { ["not"] = Filled("Filter", new() { ["and"] = new JsonArray(either, Id("Ne", 9)) }) });
        var sort = new JsonArray(Filled("SortItem", new() { ["field"] = "id", ["direction"] = "Desc" }));
        var query = Filled("Query", new() { ["filter"] = filter, ["sort"] = sort });

        Assert.Equal([9, 7, 6, 5, 4, 3], (await numbers.Server.QueryAsync("numbers", query.ToJsonString())).Ids);
        Assert.Equal("#/components/schemas/Filter", (string?)schemas["Filter"]!["properties"]!["or"]!["items"]!["$ref"]);
        Assert.Contains("null", schemas["Query"]!["properties"]!["page"]!["type"]!.AsArray().Select(type => (string?)type));
    }

    public sealed class Numbers() : ServedDatabase("create table numbers as select generate_series(1, 9) as id");
}
