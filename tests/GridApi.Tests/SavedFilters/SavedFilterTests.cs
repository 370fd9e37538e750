using GridApi.Tests.Harness;
using static GridApi.Tests.SavedFilters.SavedFilterRequests;

namespace GridApi.Tests.SavedFilters;

public sealed class SavedFilterTests(Bookshop shop) : IClassFixture<Bookshop>
{
    private TestServer Server => shop.Server;

    [Fact]
    public async Task A_filter_is_saved_changed_and_deleted_for_every_instance()
    {
        await using var other = await TestServer.StartAsync(shop.Database, Bookshop.Settings);
        var created = await Server.PostAsync(Path(), new { name = " Cheap ", filter = "price < 15" });
        var id = created["id"].GetString()!;
        Assert.Equal(created.Text, (await other.GetAsync(Path(id))).Text);
        Assert.Contains(created.Text, (await other.GetAsync(Path())).Text, StringComparison.Ordinal);
        Assert.Equal([1], (await other.UseAsync(id)).Ids);

        Assert.Equal("Renamed", (await Server.ReplaceAsync(id, new { name = "Renamed" }))["name"].GetString());
        Assert.Equal([1], (await other.UseAsync(id)).Ids);
        await Server.ReplaceAsync(id, new { name = "Dear", filter = "price > 15" });
        await Server.SendAsync(HttpMethod.Delete, Path(id) + "?dryRun=true");
        Assert.Equal([2, 3], (await other.UseAsync(id)).Ids);

        (await Server.GetAsync(Path(id, "authors"))).AssertProblem(404, "not_found");
        (await Server.UseAsync(id, "authors")).AssertInvalid("filter.saved", "no saved filter");
        Assert.Equal(204, (await Server.SendAsync(HttpMethod.Delete, Path(id))).Status);
        (await other.GetAsync(Path(id))).AssertProblem(404, "not_found");
        (await other.UseAsync(id)).AssertInvalid("filter.saved", "no saved filter");
    }

    [Theory]
    [InlineData("""{"filter":"PRICE = 9007199254740993.25"}""", """{"field":"price","op":"eq","value":9007199254740993.25}""")]
    [InlineData("""{"filter":"Added < @today"}""", """{"field":"added","op":"lt","value":{"variable":"today"}}""")]
    [InlineData(
        """{"filter":{"field":"ID","op":"in","value":[{"field":"authorId"}]}}""",
        """{"field":"id","op":"in","value":[{"field":"author_id"}]}""")]
    [InlineData("""{"filter":{"items":[{"field":"id","operator":">","value":2}]}}""", """{"field":"id","op":"gt","value":2}""")]
    [InlineData("""{"filters":["id = 1",null,{"search":"a"}]}""", """{"and":[{"field":"id","op":"eq","value":1},{"search":"a"}]}""")]
    public async Task It_is_stored_in_canonical_form(string body, string stored)
    {
        var id = (await Server.PostAsync(Path(), Json.Merge(body, new { name = "n" })))["id"].GetString()!;
        Assert.Equal(stored, (await Server.GetAsync(Path(id)))["filter"].GetRawText());
    }

    [Theory]
    [InlineData("""{"filter":"id = 1"}""", "name")]
    [InlineData("""{"name":" ","filter":"id = 1"}""", "name")]
    [InlineData("""{"name":"n"}""", "filter")]
    [InlineData("""{"name":"n","filter":{"field":"id","op":"eq","value":"x"}}""", "filter.value")]
    [InlineData("""{"name":"n","filters":[{"field":"nope","op":"isNull"}]}""", "filters[0].field")]
    [InlineData("""{"name":"n","filter":{"saved":7}}""", "filter.saved")]
    [InlineData("""{"name":"n","filter":{},"owner":"x"}""", "owner")]
    public async Task A_bad_one_is_refused_at_its_place(string body, string path) =>
        (await Server.PostAsync(Path(), body)).AssertInvalid(path);

    [Fact]
    public async Task A_write_needs_a_JSON_content_type()
    {
        using var form = new StringContent("""{"name":"n","filter":null}""");
        (await Server.PostAsync(Path(), form)).AssertProblem(415, "unsupported_media_type");
    }

    [Theory]
    [InlineData("query", """{"filter":FILTER}""")]
    [InlineData("query", """{"filter":FILTER,"groupBy":["title"]}""")]
    [InlineData("mui", """{"filter":FILTER,"start":0,"end":9}""")]
    [InlineData("ag-grid", """{"filter":FILTER,"startRow":0,"endRow":9}""")]
    [InlineData("explain", """{"filter":FILTER}""")]
    [InlineData("facets", """{"filter":FILTER,"facets":["title"]}""")]
    [InlineData("export", """{"filter":FILTER,"format":"csv"}""")]
    [InlineData("export?format=csv&filter=FILTER", null)]
    [InlineData("rows?filter=FILTER", null)]
    [InlineData("rows?filter=SAVED 'ID' AND id > 0", null)]
    [InlineData("""flutter-artist?fieldBasedJSON={"connector":"and","conditions":[FILTER]}""", null)]
    public async Task It_works_on_every_route(string route, string? body)
    {
        var id = await Server.SaveAsync("title = 'Dune' AND id = 3");
        string Fill(string text) =>
            text.Replace("FILTER", """{"saved":"ID"}""", StringComparison.Ordinal).Replace("ID", id, StringComparison.Ordinal);
        var path = TestServer.PathOf("books", Fill(route));
        var reply = await (body is null ? Server.GetAsync(path) : Server.PostAsync(path, Fill(body)));
        Assert.True(reply.Status == 200 && reply.Text.Contains("Dune", StringComparison.Ordinal), reply.ToString());
        Assert.DoesNotContain("Emma", reply.Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task It_works_inside_relations_and_an_empty_one_drops_out()
    {
        var (dune, empty) = (await Server.SaveAsync("title = 'Dune'"), await Server.SaveAsync(new { }));
        Assert.Equal([1], (await Server.UseAsync(await Server.SaveAsync($"BOOKS NONE (SAVED '{dune}')", "authors"), "authors")).Ids);
        Assert.Equal([3], (await Server.FilterAsync("books", Json.Text($"\"SAVED '{dune}' OR NOT SAVED '{empty}'\""))).Ids);
    }

    [Fact]
    public async Task A_cycle_is_refused_when_it_is_saved_and_when_it_is_used()
    {
        var first = await Server.SaveAsync("id = 1");
        var second = await Server.SaveAsync(new { saved = first });
        (await Server.ReplaceAsync(first, new { name = "n", filter = new { saved = second } })).AssertInvalid("filter.saved", "cycle");

        await StoreAsync(first, new { saved = second });
        (await Server.UseAsync(second)).AssertInvalid("filter.saved", "cycle");
        Assert.Contains("cycle", (await Server.GetAsync(Path(first)))["problem"].GetString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(10, 15, "nodes")]
    [InlineData(1, 20, "depth")]
    public async Task Filters_that_multiply_or_nest_stop_at_a_limit(int width, int levels, string limit)
    {
        var id = await Server.SaveAsync(new { });
        for (var level = 0; level < levels; level++)
        {
            var inner = new { saved = id };
            id = await Server.SaveAsync(new { });
            await StoreAsync(id, width == 1 ? inner : new { and = Enumerable.Repeat(inner, width) });
        }

        (await Server.UseAsync(id)).AssertLimit(limit);
    }

    [Fact]
    public async Task The_limits_count_it_as_its_dialect_did()
    {
        await using var tight = await TestServer.StartAsync(shop.Database, """{ "store": {}, "limits": { "nodes": 3 } }""");
        var id = await tight.SaveAsync(new { items = Array.Empty<int>(), quickFilterValues = Json.Parse("""["e","m"]""") });
        var saved = await tight.GetAsync(Path(id));
        (await tight.FilterAsync("books", saved["filter"])).AssertLimit("nodes");
        Assert.Equal(200, (await tight.ReplaceAsync(id, saved.Text)).Status);
        Assert.Equal([1, 4], (await tight.UseAsync(id)).Ids);
        (await tight.FilterAsync("books", new { and = new[] { new { saved = id }, new { saved = id } } })).AssertLimit("nodes");
    }

    private Task StoreAsync(string id, object filter) =>
        shop.Database.ExecuteAsync("update gridapi.gridapi_saved_filters set filter = $1 where id = $2::uuid", Json.Text(filter), id);
}
