using GridApi.Core.Errors;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Relations;

/// <summary>Each owner has one toy, and reading a toy's <c>worth</c> raises an error unless its owner is among those allowed.</summary>
public sealed class Toys() : ServedDatabase(
    """
    create table owners (id int primary key, rank int, maybe int);
    insert into owners select n, -n, n from generate_series(1, 30000) as n;
    create index on owners (maybe, id);
    create view viewed as table owners;
    create table keyless as table owners;
    create table toys (id int primary key, owner_id int references owners, price int);
    insert into toys select n, n, n from generate_series(1, 30000) as n;
    create index on toys (owner_id);
    create function worth(owner int) returns int language plpgsql stable cost 1 as $$ begin
        if owner not between 5001 and 5011 and owner not between 24990 and 25000 then raise 'computed for %', owner; end if;
        return owner; end $$;
    create table lands (id int primary key, name text);
    create table towns (id int primary key, land_id int references lands, people int8, name text, secret int);
    create table shops (id int primary key, town_id int references towns);
    insert into lands values (1, 'a'), (2, 'b'), (3, 'c');
    insert into towns values (1, 1, 9223372036854775807, 'x'), (2, 1, 1, 'y'), (3, 2, null, 'z');
    insert into shops values (1, 1), (2, 1), (3, 2);
    analyze;
    """,
    """
    {"grids": {
      "toys": {"fields": {"worth": {"sql": "worth(owner_id)"}}},
      "owners": {"fields": {"worth": {"rollup": {"relation": "toys", "fn": "sum", "field": "worth"}}}},
      "viewed": {"key": ["id"], "relations": {"toys": {"grid": "toys", "on": {"id": "owner_id"}, "many": true}},
        "fields": {"worth": {"rollup": {"relation": "toys", "fn": "sum", "field": "worth"}}}},
      "keyless": {"relations": {"toys": {"grid": "toys", "on": {"id": "owner_id"}, "many": true}},
        "fields": {"worth": {"rollup": {"relation": "toys", "fn": "sum", "field": "worth"}}}},
      "lands": {"fields": {
        "town_count": {"rollup": {"relation": "towns", "fn": "count"}},
        "people": {"rollup": {"relation": "towns", "fn": "sum", "field": "people"}},
        "last": {"rollup": {"relation": "towns", "fn": "max", "field": "name"}},
        "shops": {"rollup": {"relation": "towns", "fn": "sum", "field": "shop_count"}}}},
      "towns": {"fields": {"shop_count": {"rollup": {"relation": "shops", "fn": "count"}}, "siblings": {"path": "land.town_count"}}},
      "shops": {}}}
    """);

public sealed class RollupTests(Toys data) : IClassFixture<Toys>
{
    [Fact]
    public async Task Rollups_are_read_like_columns() => Json.AssertEqual(
        """
        [{"id":1,"name":"a","town_count":2,"people":"9223372036854775808","last":"y","shops":3},
         {"id":2,"name":"b","town_count":1,"people":null,"last":"z","shops":0},
         {"id":3,"name":"c","town_count":0,"people":null,"last":null,"shops":null}]
        """,
        (await data.Server.QueryAsync("lands"))["rows"]);

    [Theory]
    [InlineData("lands", """{"filter":"town_count < 2","sort":"town_count"}""", new[] { 3, 2 })]
    [InlineData("lands", """{"filter":"last CONTAINS 'Z'"}""", new[] { 2 })]
    [InlineData("lands", """{"search":"z"}""", new int[0])]
    [InlineData("lands", """{"filter":{"field":"towns","op":"any","value":{"field":"shop_count","op":"eq","value":0}}}""", new[] { 2 })]
    [InlineData("towns", """{"sort":"siblings,-shop_count"}""", new[] { 3, 1, 2 })]
    [InlineData("shops", """{"filter":"town.shop_count = 1 AND town.land.shops = 3"}""", new[] { 3 })]
    public async Task Rollups_are_filtered_sorted_and_reached_by_paths(string grid, string query, int[] expected) =>
        Assert.Equal(expected, (await data.Server.WalkAsync(grid, query, limit: 1)).Ids);

    [Theory]
    [InlineData("owners", "id", 5001)]
    [InlineData("owners", "-id", 25000)]
    [InlineData("owners", "rank", 25000)]
    [InlineData("owners", "maybe", 5001)]
    [InlineData("viewed", "id", 5001)]
    [InlineData("viewed", "rank", 25000)]
    [InlineData("keyless", "rank", 25000)]
    public async Task A_rollup_that_is_only_read_is_computed_for_the_window_alone(string grid, string sort, int first)
    {
        foreach (var count in new[] { "none", "exact", "exact" })
        {
            var window = await data.Server.QueryAsync(grid, new { sort, start = 5000, limit = 5, count });
            var next = await data.Server.QueryAsync(grid, new { sort, after = window.Next, limit = 5, count });
            var back = await data.Server.QueryAsync(grid, new { sort, before = next.Previous, limit = 4, count });

            Assert.Equal(first, window.Ids[0]);
            Assert.Equal(window.Ids.Skip(1), back.Ids);
            Assert.All([window, next, back], reply => Assert.Equal(reply.Ids, reply.Column("worth").Select(worth => worth.GetInt32())));
        }

        Assert.Equal(503, (await data.Server.QueryAsync(grid, new { sort = "worth", limit = 1 })).Status);
    }

    [Fact]
    public async Task A_count_is_not_kept_where_a_rollup_reads_a_view()
    {
        await using var database = await TestDatabase.CreateBareAsync("""
            create table days (id int primary key);
            insert into days select generate_series(1, 5);
            create view open as select id from days where id < 4 or exists (select from pg_locks where objid = 4711);
            """);
        await using var server = await TestServer.StartAsync(database, """
            {"grids": {"open": {}, "days": {
              "relations": {"open": {"grid": "open", "on": {"id": "id"}, "many": true}},
              "fields": {"n": {"rollup": {"relation": "open", "fn": "count"}}}}}}
            """);
        var query = new { filter = "n = 1", limit = 1 };
        var before = (await server.QueryAsync("days", query)).RowCount;

        // A lock changes the view and writes nothing.
        await using var holder = await database.OpenAsync();
        await using var command = new Npgsql.NpgsqlCommand("select pg_advisory_lock(4711)", holder);
        await command.ExecuteNonQueryAsync(TestContext.Current.CancellationToken);

        Assert.Equal((3, 5), (before, (await server.QueryAsync("days", query)).RowCount));
    }

    [Fact]
    public async Task Rollups_are_grouped_and_aggregated() => Json.AssertEqual(
        """[{"siblings":1,"_count":1,"shop_count_sum":0},{"siblings":2,"_count":2,"shop_count_sum":3}]""",
        (await data.Server.QueryAsync("towns", """{"groupBy":["siblings"],"aggregates":[{"field":"shop_count","fn":"sum"}]}"""))["rows"]);

    [Fact]
    public async Task A_rollup_takes_the_aggregates_of_groups()
    {
        await using var server = await TestServer.StartAsync(data.Database, """
            {"grids": {"towns": {"fields": {"big": {"sql": "people > 1"}}}, "lands": {"fields": {
              "a": {"rollup": {"relation": "towns", "fn": "first", "field": "name"}},
              "z": {"rollup": {"relation": "towns", "fn": "last", "field": "name"}},
              "m": {"rollup": {"relation": "towns", "fn": "median", "field": "id"}},
              "t": {"rollup": {"relation": "towns", "fn": "countTrue", "field": "big"}},
              "n": {"rollup": {"relation": "towns", "fn": "count", "field": "secret"}}}}}}
            """);

        Json.AssertEqual(
            """{"id":1,"name":"a","a":"x","z":"y","m":1.5,"t":1,"n":0}""",
            (await server.QueryAsync("lands", new { sort = "-m", start = 1 })).Rows[0]);
    }

    [Fact]
    public async Task A_cursor_belongs_to_its_rollup()
    {
        var after = (await data.Server.QueryAsync("lands", new { sort = "people", limit = 1 })).Next;

        (await data.Server.QueryAsync("lands", new { sort = "shops", after })).AssertInvalid("after");
    }

    [Fact]
    public async Task The_description_tells_of_rollups_and_of_how_to_fetch_details()
    {
        var lands = await data.Server.GetAsync(TestServer.PathOf("lands"));

        Json.AssertEqual("""{"relation":"towns","fn":"sum","field":"people"}""", lands["fields"][3].GetProperty("rollup"));
        Json.AssertEqual("""[{"name":"towns","grid":"towns","many":true,"on":{"id":"land_id"}}]""", lands["relations"]);
    }

    [Theory]
    [InlineData("""{"relation":"toys","fn":"count"}""", "relation", "Unknown to-many relation")]
    [InlineData("""{"relation":"towns","fn":"total","field":"id"}""", "fn", "sum")]
    [InlineData("""{"relation":"towns","fn":"sum"}""", "field", "field")]
    [InlineData("""{"relation":"towns","fn":"sum","field":"name"}""", "fn", "'name'")]
    [InlineData("""{"relation":"towns","fn":"sum","field":"secret"}""", "field", "Unknown field")]
    [InlineData("""{"relation":"towns","fn":"sum","field":"land.x"}""", "field", "leads back")]
    public async Task A_wrong_rollup_stops_the_start(string rollup, string member, string words)
    {
        var settings = """{"grids":{"towns":{"fields":{"secret":{"hidden":true}}},"lands":{"fields":{"x":{"rollup":""" + rollup + "}}}}}";

        var error = await Assert.ThrowsAsync<SetupException>(() => TestServer.StartAsync(data.Database, settings));

        Assert.Contains($"grids.lands.fields.x.rollup.{member}:", error.Message);
        Assert.Contains(words, error.Message);
    }
}
