using GridApi.Tests.Access;
using GridApi.Tests.Bulk;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Discovery;

public class LabelTests(Cinema cinema) : IClassFixture<Cinema>
{
    private const string Languages = """{"facets": [{"field": "language_id", "buckets": 0}], "labels": true}""";

    private readonly TestServer server = cinema.Server;

    [Theory]
    [InlineData("film")]
    [InlineData("listing")]
    public async Task Every_window_of_rows_has_its_labels(string grid)
    {
        var rows = await server.WalkAsync(grid, new { labels = true, sort = "-title" }, 1);

        Assert.Equal([3, 4, 2, 1], rows.Ids);
        Assert.Equal(["English", null, "Italian", "English"], LabelsOf(rows));
    }

    [Fact]
    public async Task Labels_come_only_when_asked_for_and_only_for_the_fields_that_are_sent()
    {
        Assert.DoesNotContain("_labels", (await server.QueryAsync("film")).Text);
        var titles = await server.GetAsync(TestServer.PathOf("film", "rows?labels=true&fields=title"));
        Json.AssertEqual("{}", titles.Column("_labels")[0]);
        var cast = await server.PostAsync(TestServer.PathOf("film_actor", "mui"), new { labels = true });
        Json.AssertEqual("""{"film_id":"Alpha","actor_id":"Ash"}""", cast.Column("_labels")[0]);
    }

    [Fact]
    public async Task Groups_have_labels_on_every_route()
    {
        var groups = await server.QueryAsync("film", """{"groupBy": ["language_id"], "labels": true}""");
        Json.AssertEqual("""{"language_id":1,"_count":2,"_labels":{"language_id":"English"}}""", groups.Rows[1]);

        var mui = await server.PostAsync(TestServer.PathOf("film", "mui"), """{"groupFields": ["language_id"], "labels": true}""");
        Assert.Equal([null, "English", "Italian"], LabelsOf(mui));
        var agGrid = await server.PostAsync(
            TestServer.PathOf("film", "ag-grid"), """{"rowGroupCols": [{"id": "language_id", "field": "language_id"}], "labels": true}""");
        Assert.Contains("""{"language_id":"Italian"}""", agGrid["rowData"].GetRawText());
    }

    [Fact]
    public async Task A_facet_has_labels_and_is_searched_by_them()
    {
        var found = await FacetAsync(server, """{"facets": [{"field": "language_id", "search": "ital"}], "labels": true}""");

        Json.AssertEqual("""[{"value":2,"label":"Italian","count":1}]""", found);
    }

    [Theory]
    [InlineData("csv", "id,language_id,language_id.name,title\r\n1,1,English,Alpha")]
    [InlineData("ndjson", """{"id":1,"language_id":1,"title":"Alpha","_labels":{"language_id":"English"}}""")]
    public async Task An_export_has_labels(string format, string start)
    {
        var file = await server.PostAsync(TestServer.PathOf("film", "export"), new { format, labels = true, fields = "language_id,title" });

        Assert.StartsWith(start, file.Text.TrimStart('\ufeff'));
    }

    [Theory]
    [InlineData("csv", "language_id,language_id.name,_count\r\n2,Italian,1\r\n1,English,2\r\n,,1\r\n")]
    [InlineData("ndjson", """{"language_id":2,"_count":1,"_labels":{"language_id":"Italian"}}""")]
    public async Task An_export_of_groups_has_labels_and_sorts_by_them(string format, string start)
    {
        var request = new { format, labels = true, groupBy = "language_id", sort = "-language_id.name" };

        Assert.StartsWith(start, (await server.PostAsync(TestServer.PathOf("film", "export"), request)).Text.TrimStart('\ufeff'));
    }

    [Theory]
    [InlineData("film", "csv", 4)]
    [InlineData("film", "xlsx", 4)]
    [InlineData("film", "ndjson", 4)]
    [InlineData("film_actor", "csv", 3)]
    [InlineData("profile", "csv", 2)]
    public async Task An_export_with_labels_imports_back_with_no_row_changed(string grid, string format, int rows)
    {
        var file = await server.Http.GetByteArrayAsync(TestServer.PathOf(grid, $"export?labels=true&format={format}"));

        Assert.Equal((0, 0, rows), (await server.ImportAsync(grid, file, "?mode=upsert", format)).Counts());
    }

    [Fact]
    public async Task The_related_grid_s_row_filter_and_roles_hold()
    {
        await using var served = await TestServer.StartAsync(cinema.Database, Cinema.Restricted);
        var visitor = served.As("{}");

        Assert.Equal(["English", null, "English", null], LabelsOf(await visitor.QueryAsync("film", new { labels = true })));
        Assert.Equal([null, "English", null], LabelsOf(await visitor.QueryAsync("film", """{"groupBy": ["language_id"], "labels": true}""")));
        var groups = await visitor.GetAsync(TestServer.PathOf("film", "export?groupBy=language_id&labels=true"));
        Assert.EndsWith("1,English,2\r\n2,,1\r\n", groups.Text);
        Assert.Equal(["English"], (await FacetAsync(visitor, Languages)).EnumerateArray()
            .Where(value => value.TryGetProperty("label", out _)).Select(value => value.GetProperty("label").GetString()));
        Json.AssertEqual("[]", await FacetAsync(visitor, """{"facets": [{"field": "language_id", "search": "ital"}], "labels": true}"""));
        Json.AssertEqual("""{"film_id":"Alpha"}""", (await visitor.QueryAsync("film_actor", new { labels = true })).Column("_labels")[0]);
        Assert.Contains("Ash", (await served.As("{'role':'staff'}").QueryAsync("film_actor", new { labels = true })).Text);
    }

    [Fact]
    public async Task Only_the_window_s_rows_are_looked_up_and_a_renamed_row_shows_at_once()
    {
        await using var database = await TestDatabase.CreateBareAsync("""
            create table kind (tenant int, id int, name text, primary key (tenant, id));
            create table item (n int, tenant int, kind int, foreign key (tenant, kind) references kind);
            insert into kind values (1, 1, 'old');
            insert into item select n, 1, 1 from generate_series(1, 500) n;
            """);
        await using var served = await TestServer.StartAsync(database, """{"grids": {"kind": {}, "item": {"explain": true}}}""");
        var query = new { labels = true, sort = "n", start = 400, limit = 2 };
        var plan = await served.PostAsync(TestServer.PathOf("item", "explain"), query);

        // The subquery stands beside the limit, not under it.
        var nodes = plan["plan"].GetProperty("Plans").EnumerateArray().ToList();
        Assert.Equal("Limit", nodes[0].GetProperty("Node Type").GetString());
        Assert.Equal("SubPlan", nodes[1].GetProperty("Parent Relationship").GetString());
        Assert.Equal(["old", "old"], LabelsOf(await served.QueryAsync("item", query)));
        await database.ExecuteAsync("update kind set name = 'new'");
        Json.AssertEqual("""{"kind":"new"}""", (await served.QueryAsync("item", query)).Column("_labels")[0]);
    }

    private static IEnumerable<string?> LabelsOf(Reply reply) =>
        reply.Column("_labels").Select(labels => labels.EnumerateObject().First().Value.GetString());

    private static async Task<System.Text.Json.JsonElement> FacetAsync(TestServer server, string request) =>
        (await server.PostAsync(TestServer.PathOf("film", "facets"), request))["facets"].GetProperty("language_id").GetProperty("values");
}
