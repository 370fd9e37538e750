using GridApi.Tests.Harness;

namespace GridApi.Tests.Explaining;

public sealed class ExplainTests(ExplainTests.Parcels parcels) : IClassFixture<ExplainTests.Parcels>
{
    private const string Settings = """
        { "grids": { "parcels": { "explain": true, "fields": { "city": { "collation": "und-x-icu" } } },
                     "scans": {}, "few": { "explain": true }, "failing": { "explain": true }, "private": { "table": "few" } } }
        """;

    private const string Trigram = "CREATE EXTENSION IF NOT EXISTS pg_trgm; ";
    private const string Create = "CREATE INDEX ON \"public\".\"parcels\" ";

    [Fact]
    public async Task Without_the_setting_it_shows_the_filter_but_no_SQL()
    {
        var reply = await ExplainAsync("private", """{"filter":{"and":[{"field":"id","op":"GT","value":1},{"or":[]},{"search":"a"}]}}""");

        Json.AssertEqual(
            """
            { "sent": {"and":[{"field":"id","op":"GT","value":1},{"or":[]},{"search":"a"}]}, "dialect": "canonical",
              "filter": {"and":[{"field":"id","op":"gt","value":1},{"search":"a"}]}, "text": "id > 1 AND SEARCH 'a'",
              "dropped": [{"path":"filter.and[1]","reason":"The group has no conditions."}] }
            """,
            reply.Body);
    }

    [Fact]
    public async Task It_shows_the_SQL_and_its_plan_and_reads_no_rows()
    {
        var reply = await ExplainAsync("failing", new { filter = "id > 5" });

        Assert.Equal("text", reply["dialect"].GetString());
        Assert.Contains("t.\"id\" > $1::int4", reply["sql"].GetString(), StringComparison.Ordinal);
        Json.AssertEqual("""{"type":"int4","value":"5"}""", reply["parameters"][0]);
        Assert.Equal("Limit", reply["plan"].GetProperty("Node Type").GetString());
    }

    [Fact]
    public async Task It_refuses_what_a_query_would() =>
        (await ExplainAsync("private", new { filter = "di = 1" })).AssertInvalid("filter", "Did you mean 'id'?");

    [Theory]
    [InlineData("shelf = 7", "-weight", Create + """("shelf", "weight", "id");""")]
    [InlineData("shelf = 7", "", Create + """("shelf", "id");""")]
    [InlineData("weight BT 10 - 20 AND shelf = 7", "", Create + """("shelf", "weight");""")]
    [InlineData("", "weight,-shelf", Create + """("weight", "shelf" DESC, "id" DESC);""")]
    [InlineData("", "-sent_on", Create + """("sent_on", "id");""")]
    [InlineData("", "weight,sent_on", Create + """("weight", "sent_on" NULLS FIRST, "id");""")]
    [InlineData("", "city", Create + """(("city" COLLATE "und-x-icu") NULLS FIRST, "id");""")]
    [InlineData("city CONTAINS 'c4ca4238'", "", Trigram + Create + """USING gin ("city" gin_trgm_ops);""")]
    [InlineData("`t.code` EW 'c4ca4238' IGNORE CASE", "", Trigram + Create + """USING gin (("t.code" COLLATE "und-x-icu") gin_trgm_ops);""")]
    [InlineData("tags HAS ANY (17)", "", Create + """USING gin ("tags");""")]
    [InlineData("sizes CONTAINS 500", "", Create + """USING gist ("sizes");""")]
    [InlineData("""spot NEAR {"point": [1, 1], "meters": 1000}""", "", Create + """USING gist ("spot");""")]
    [InlineData("id < 20 AND scans ANY", "", """CREATE INDEX ON "public"."scans" ("parcel");""")]
    public async Task The_advised_index_is_used_and_ends_the_advice(string filter, string sort, string index)
    {
        var query = new { filter, sort };
        Assert.Equal([index], AdviceOf(await ExplainAsync("parcels", query)));

        await parcels.Database.ExecuteAsync(index.Replace("INDEX ON", "INDEX advised ON", StringComparison.Ordinal));
        try
        {
            await using var restarted = await TestServer.StartAsync(parcels.Database, Settings);
            var reply = await restarted.PostAsync(TestServer.PathOf("parcels", "explain"), query);

            Assert.Contains("\"Index Name\":\"advised\"", reply["plan"].GetRawText(), StringComparison.Ordinal);
            Assert.Empty(AdviceOf(reply));
        }
        finally
        {
            await parcels.Database.ExecuteAsync("drop index advised");
        }
    }

    [Theory]
    [InlineData("few", "city CONTAINS 'c4ca4238'", "city")]
    [InlineData("parcels", "", "-id")]
    [InlineData("parcels", "id = 5 AND shelf = 5", "weight")]
    [InlineData("parcels", "weight > 10", "")]
    [InlineData("parcels", "weight = 5 OR weight > id", "")]
    public async Task There_is_no_advice_where_an_index_would_not_help(string grid, string filter, string sort) =>
        Assert.Empty(AdviceOf(await ExplainAsync(grid, new { filter, sort })));

    private static List<string?> AdviceOf(Reply reply) => [.. reply["advice"].EnumerateArray().Select(it => it.GetProperty("sql").GetString())];

    private Task<Reply> ExplainAsync(string grid, object query) => parcels.Server.PostAsync(TestServer.PathOf(grid, "explain"), query);

    public sealed class Parcels() : ServedDatabase(
        """
        create table parcels (id int primary key, shelf int not null, weight int not null, sent_on date, city text,
          "t.code" text collate "C", tags int[], sizes int4range, spot geometry(Point, 4326));
        insert into parcels select n, n % 200, n * 7919 % 10007, date '2020-01-01' + n % 999, md5(n::text), md5(n::text), array[n % 5000],
          int4range(n, n + 5), st_point(n % 170, n % 83, 4326) from generate_series(1, 20000) n;
        create table few as select id, city from parcels limit 100;
        create view failing as select id, 1 / (id - id) as never from few;
        create table scans (id int primary key, parcel int references parcels);
        insert into scans select id, id from parcels;
        analyze parcels, few, scans;
        """,
        Settings);
}
