using GridApi.Tests.Harness;

namespace GridApi.Tests.Commands;

[Collection(nameof(DemoFixture))]
public sealed class DemoDataTests(DemoFixture demo)
{
    [Fact]
    public async Task Named_cities_inside_Andorra_or_anywhere_are_16_rows()
    {
        var andorra = await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "andorra.geojson"));

        var reply = await demo.Server.FilterAsync("cities", $$"""
            {"or":[
              {"and":[{"city_names":["Canillo","Encamp"]},{"area":{{andorra}}}]},
              {"city_names":["Sydney","Montréal","Montpellier","Dublin"]}]}
            """);

        Assert.Equal(16, reply.RowCount);
        Assert.Equal(16, reply.Rows.Length);
        Assert.Equal(2, reply.Column("country").Count(country => country.GetString() == "AD"));
    }

    [Theory]
    [InlineData("cities", 135_233)]
    [InlineData("countries", 252)]
    [InlineData("orders", 100_000)]
    [InlineData("places", 135_492)]
    public async Task Every_row_is_loaded_and_analyzed(string grid, long rows)
    {
        Assert.Equal(rows, (await demo.Server.QueryAsync(grid, new { count = "exact", limit = 1 })).RowCount);
        var estimate = await demo.Database.ScalarAsync<float>("select reltuples from pg_class where relname = $1", grid);
        Assert.Equal(rows, estimate, tolerance: rows / 10.0);
    }

    [Fact]
    public async Task Countries_keep_their_nulls_arrays_and_the_code_NA()
    {
        var reply = await demo.Server.QueryAsync("countries", """
            {"filter":{"field":"code","op":"in","value":["AQ","NA"]},"fields":["capital","languages"]}
            """);

        Json.AssertEqual(
            """[{"code":"AQ","capital":null,"languages":[]},{"code":"NA","capital":"Windhoek","languages":["en","af"]}]""", reply["rows"]);
    }

    [Fact]
    public async Task The_tree_of_places_agrees_with_the_rollups_of_countries()
    {
        var andorra = (await demo.Server.GetAsync("/api/v1/grids/countries/rows/AD")).Body;
        var europe = Assert.Single((await demo.Server.QueryAsync("places", """{"parent":null,"search":"Andorra la Vella"}""")).Ids);

        var place = Assert.Single(
            (await demo.Server.QueryAsync("places", new { parent = europe, limit = 2, search = "Andorra la Vella" })).Rows);
        var cities = await demo.Server.QueryAsync("places", new { parent = place.GetProperty("id") });

        Assert.Equal(andorra.GetProperty("population").GetInt64(), place.GetProperty("population").GetInt64());
        Assert.Equal(andorra.GetProperty("city_count").GetInt64(), cities.RowCount);
    }

    [Fact]
    public async Task City_names_sort_as_in_a_dictionary()
    {
        var reply = await demo.Server.QueryAsync("cities", """
            {"filter":{"city_names":["Zagreb","Évora","Faro"]},"sort":[{"field":"name"}]}
            """);

        Assert.Equal(["Évora", "Faro", "Zagreb"], reply.Column("name").Select(name => name.GetString()).Distinct());
    }

    [Fact]
    public async Task The_tables_are_linked_and_all_else_belongs_to_extensions()
    {
        var links = await demo.Database.ListAsync<string>(
            "select conrelid::regclass || ' to ' || confrelid::regclass from pg_constraint where contype = 'f' order by 1");
        var outside = await demo.Database.ListAsync<string>("""
            select relname::text from pg_class
            where relnamespace = 'public'::regnamespace and relkind not in ('i', 'c')
              and oid not in (select objid from pg_depend where deptype = 'e')
            """);

        Assert.Equal(
            ["cities to countries", "orders to cities", "places to places"], links.Select(link => link.Replace("gridapi_demo.", "")));
        Assert.Empty(outside);
    }
}
