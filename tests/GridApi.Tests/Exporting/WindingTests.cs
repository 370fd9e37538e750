using GridApi.Tests.Harness;

namespace GridApi.Tests.Exporting;

public sealed class WindingTests(WindingTests.Plots plots) : IClassFixture<WindingTests.Plots>
{
    private const string ReadParts = "select ST_AsGeoJSON(geom, 15, 0) from ST_Dump(ST_GeomFromGeoJSON($1::text))";

    // Part by part, since the versions of PostGIS differ in what they do to a whole collection.
    private const string OrientedParts = """
        select ST_AsGeoJSON(case ST_Dimension(geom) when 2 then ST_ForcePolygonCCW(geom) else geom end, 15, 0)
        from plots, ST_Dump(shape) where id = $1
        """;

    [Fact]
    public async Task Rings_wind_as_RFC_7946_says_and_read_back_as_the_same_shape()
    {
        var features = (await Download.OfAsync(plots.Server, "plots", new { format = "geojson" })).Features;

        Assert.Equal(7, features.Length);
        foreach (var feature in features)
        {
            var shape = feature.GetProperty("geometry").GetRawText();
            var id = feature.GetProperty("id").GetInt32();
            Assert.Equal(
                await plots.Database.ListAsync<string>(OrientedParts, id),
                await plots.Database.ListAsync<string>(ReadParts, shape));
            Assert.Equal(shape, feature.GetProperty("properties").GetProperty("twin").GetRawText());
        }
    }

    [Fact]
    public async Task A_query_keeps_the_stored_order() => Json.AssertEqual(
        "[[0,0],[0,9],[9,9],[9,0],[0,0]]", (await plots.Server.QueryAsync("plots")).Column("shape")[0].GetProperty("coordinates")[0]);

    public sealed class Plots() : ServedDatabase(
        """
        create table plots (id int primary key, shape geometry, twin geometry generated always as (shape) stored);
        insert into plots values
            (1, 'POLYGON((0 0,0 9,9 9,9 0,0 0),(1 1,2 1,2 2,1 1),(4 4,5 5,5 4,4 4))'),
            (2, 'POLYGON((0 0,9 0,9 9,0 0))'),
            (3, 'MULTIPOLYGON(((0 0,0 1,1 1,0 0)),((5 5,6 5,6 6,5 5)))'),
            (4, 'POLYGON ZM((0 0 1 7,0 9 2 7,9 9 3 7,0 0 1 7))'),
            (5, 'GEOMETRYCOLLECTION(POLYGON((0 0,0 1,1 1,0 0)),LINESTRING(0 0,0 1,1 1,0 0))'),
            (6, 'POLYGON((170 80,170 80.00000001,170.00000001 80.00000001,170 80))'),
            (7, 'POLYGON EMPTY');
        """);
}
