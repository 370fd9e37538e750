using GridApi.Tests.Access;
using GridApi.Tests.Harness;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Library;

public sealed class TenantTests(ServedStore store) : IClassFixture<ServedStore>
{
    private static readonly Probe[] Reads =
    [
        new("POST", "query", Body: "{'fields': ['title', 'buyer.name']}"),
        new("POST", "query", Body: "{'groupBy': ['title'], 'aggregates': [{'field': 'total', 'fn': 'sum'}]}"),
        new("GET", "rows"),
        new("GET", "flutter-artist"),
        new("POST", "mui", Body: "{}"),
        new("POST", "ag-grid", Body: "{}"),
        new("POST", "facets", Body: "{'facets': [{'field': 'title'}, {'field': 'buyer.name'}]}"),
        new("POST", "export", Body: "{'format': 'csv'}"),
        new("GET", "export", Parameters: "?format=ndjson"),
    ];

    [Fact]
    public async Task Each_route_that_lists_rows_gives_each_tenant_its_own()
    {
        foreach (var read in Reads)
        {
            foreach (var (token, own, other) in new[] { ("a:ann:boss", "desk", "theirs"), ("b:bo:boss", "theirs", "desk") })
            {
                var (caller, path) = (store.Server.WithToken(token), TestServer.PathOf("purchases", read.Route) + read.Parameters);
                var reply = await (read.Body is null ? caller.GetAsync(path) : caller.PostAsync(path, read.Body.Replace('\'', '"')));
                Assert.True(reply.Status == 200 && reply.Text.Contains(own, StringComparison.Ordinal), $"{read}: {reply}");
                Assert.DoesNotContain(other, reply.Text, StringComparison.Ordinal);
                Assert.DoesNotContain("gone", reply.Text, StringComparison.Ordinal);
            }
        }
    }

    [Fact]
    public async Task No_route_reaches_another_tenants_row_by_its_key()
    {
        var row = TestServer.PathOf("purchases", "rows/4");
        Reply[] replies =
        [
            await store.Ann.GetAsync(row),
            await store.Ann.SendAsync(HttpMethod.Patch, row, EditTests.Body("""{"title": "mine"}""")),
            await store.Ann.SendAsync(HttpMethod.Delete, row),
            await store.Ann.PostAsync(TestServer.PathOf("purchases", "changes"), """{"changes": [{"action": "delete", "key": 4}]}"""),
            await store.Ann.PostAsync(
                TestServer.PathOf("purchases", "mui/update"),
                """{"rowId": 4, "updatedRow": {"id": 4, "title": "mine"}, "previousRow": {"id": 4}}"""),
        ];
        Assert.All(replies, reply => reply.AssertProblem(404, "not_found"));
    }

    [Fact]
    public async Task Every_route_is_behind_the_applications_policy()
    {
        var endpoints = store.Server.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>().ToList();
        Assert.True(endpoints.Count > 20);
        foreach (var endpoint in endpoints)
        {
            var method = new HttpMethod(endpoint.Metadata.GetRequiredMetadata<HttpMethodMetadata>().HttpMethods[0]);
            Assert.Equal(401, (await store.Server.SendAsync(method, endpoint.RoutePattern.RawText!)).Status);
        }
    }

    [Fact]
    public async Task Query_filters_hold_in_relations()
    {
        Assert.Equal(
            ["Ann", null], (await store.Ann.QueryAsync("purchases", """{"fields": ["buyer.name"]}""")).Column("buyer.name").Select(Text));
        Assert.Equal([1], (await store.Ann.FilterAsync("buyers", "purchases", "any")).Ids);
    }

    [Fact]
    public async Task Projections_unions_and_groups_are_grids()
    {
        Json.AssertEqual(
            """[{"id": 1, "title": "desk", "stage": "Paid", "buyer": "Ann", "margin": 40, "source": "@ef"}]""",
            (await store.Ann.FilterAsync("sales", "stage", "eq", "\"Paid\""))["rows"]);
        Assert.Equal("lamp", (await store.Ann.GetAsync(TestServer.PathOf("sales", "rows/2")))["title"].GetString());
        Assert.Equal(
            ["Ann", "Bob", "desk", "lamp"], (await store.Ann.QueryAsync("names", new { sort = "name" })).Column("name").Select(Text));
        Json.AssertEqual("""[{"stage": "Paid", "sum": 100}]""", (await store.Ann.FilterAsync("stages", "sum", "gt", "50"))["rows"]);
    }

    [Fact]
    public async Task Policies_guard_grids_fields_and_writes()
    {
        var (guest, staff) = (store.Server.WithToken("a:gus:guest"), store.Server.WithToken("a:sam:staff"));
        var row = TestServer.PathOf("purchases", "rows/1");
        (await guest.QueryAsync("buyers")).AssertProblem(403, "forbidden");
        (await guest.FilterAsync("purchases", "buyer.name", "isNull")).AssertInvalid();
        (await guest.SendAsync(HttpMethod.Delete, row)).AssertProblem(403, "forbidden");
        Assert.False((await staff.QueryAsync("purchases")).Rows[0].TryGetProperty("cost", out _));
        Assert.Equal(60, (await store.Ann.GetAsync(row))["cost"].GetDecimal());
        (await staff.SendAsync(HttpMethod.Patch, row, EditTests.Body("""{"stage": "Shipped"}"""))).AssertProblem(403, "forbidden");
    }

    [Fact]
    public async Task A_shared_filter_stays_within_its_tenant()
    {
        var filters = TestServer.PathOf("purchases", "filters");
        var id = (await store.Ann.PostAsync(filters, """{"name": "big", "shared": true, "filter": "total > 50"}"""))["id"].GetString();
        Assert.Equal([1], (await store.Server.WithToken("a:sam:staff").FilterAsync("purchases", new { saved = id })).Ids);
        var namesake = store.Server.WithToken("b:ann:boss");
        (await namesake.GetAsync($"{filters}/{id}")).AssertProblem(404, "not_found");
        Assert.DoesNotContain("big", (await namesake.GetAsync(filters)).Text, StringComparison.Ordinal);
    }

    private static string? Text(System.Text.Json.JsonElement cell) => cell.GetString();
}
