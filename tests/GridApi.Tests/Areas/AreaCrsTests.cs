using GridApi.Tests.Harness;
using static GridApi.Tests.Areas.Shapes;

namespace GridApi.Tests.Areas;

public sealed class AreaCrsTests(AreaCrsTests.Places places) : IClassFixture<AreaCrsTests.Places>
{
    private static readonly string[] Fields = ["degrees", "mercator", "globe", "bare", "patch"];

    // The box is about 40 metres wide around row 1. Row 2 lies as far from it as the datum of OSGB36 moves a place.
    [Theory]
    [InlineData("urn:ogc:def:crs:EPSG::4277", 4277, -1, 52, 1)]
    [InlineData("http://www.opengis.net/def/crs/EPSG/0/27700", 27700, -1, 52, 1)]
    [InlineData("EPSG:3857", 3857, -1, 52, 1)]
    [InlineData("urn:ogc:def:crs:OGC:1.3:CRS83", 4269, -74, 40.7, 3)]
    [InlineData("urn:ogc:def:crs:EPSG:6.6:2263", 2263, -74, 40.7, 3)]
    [InlineData("ESRI:102003", 102003, -74, 40.7, 3)]
    public async Task An_area_is_converted_from_its_crs(string crs, int srid, double longitude, double latitude, int id)
    {
        var box = await ProjectAsync(srid, $"ST_Expand(ST_Point({Json.Text(longitude)}, {Json.Text(latitude)}, 4326), 0.0003)");

        await AssertRowsAsync(In(crs, box), id);
    }

    [Fact]
    public async Task An_area_in_any_crs_may_cross_the_antimeridian()
    {
        await AssertRowsAsync(In("EPSG:3460", await ProjectAsync(3460, "ST_MakeEnvelope(179, -18, 181, -16, 4326)")), 4, 5);
        await AssertRowsAsync(In("EPSG:3857", Box(19_900_000, -2_000_000, 20_200_000, -1_800_000)), 4, 5);
        await AssertRowsAsync(In("NAD83", Box(179, -18, 181, -16)), 4, 5);
    }

    [Fact]
    public async Task Features_take_the_crs_of_their_collection_and_are_repaired()
    {
        var box = await ProjectAsync(27700, "ST_Expand(ST_Point(-1, 52, 4326), 0.0003)");
        var bowTie = Polygon([[0, 0], [900, 900], [900, 0], [0, 900]]);

        await AssertRowsAsync(In("27700", Collection(box, box, bowTie, """{"type":"Point","coordinates":[5,5]}""")), 1);
    }

    [Theory]
    [InlineData("EPSG:999", "[1,2]", "nor one that the database knows")]
    [InlineData("EPSG:4978", "[1,2]", "geocentric")]
    [InlineData("EPSG:32633", "[9e10,9e10]", "off the map")]
    [InlineData("NAD27", "[180,52]", "antimeridian")]
    public async Task An_area_that_cannot_be_converted_is_refused_at_its_crs(string crs, string position, string words)
    {
        foreach (var field in Fields)
        {
            var area = In(crs, $$"""{"type":"Point","coordinates":{{position}}}""");
            (await places.Server.FilterAsync("places", field, "intersects", area)).AssertInvalid("filter.value.crs", words);
        }
    }

    [Fact]
    public async Task Two_systems_in_one_area_are_refused() =>
        (await places.Server.FilterAsync("places", "degrees", "within", Collection(World, In("NAD83", Box(0, 0, 1, 1)))))
        .AssertInvalid("filter.value.geometries[1].coordinates", "one 'crs'");

    private static string In(string crs, string shape) =>
        $$"""{"crs":{"type":"name","properties":{"name":"{{crs}}"} },{{shape[1..]}}""";

    private Task<string> ProjectAsync(int srid, string shape) =>
        places.Database.ScalarAsync<string>($"select ST_AsGeoJSON(ST_Transform({shape}, {srid}), 9, 0)");

    private async Task AssertRowsAsync(string area, params int[] ids)
    {
        foreach (var field in Fields)
        {
            Assert.Equal(ids, (await places.Server.FilterAsync("places", field, "intersects", area)).Ids);
            Assert.Equal(ids, (await places.Server.FilterAsync("places", field, "within", area)).Ids);
        }
    }

    public sealed class Places() : ServedDatabase(
        """
        create table places (
            id int primary key, degrees geometry(Point,4326), mercator geometry(Point,3857), globe geography(Point), bare geometry,
            patch geometry(Polygon,4326));
        insert into places
        select id, place, ST_Transform(place, 3857), place, place, ST_Expand(place, 0.00001)
        from (values (1, -1, 52), (2, -0.9985, 51.9996), (3, -74, 40.7), (4, 179.5, -17), (5, -179.5, -17), (6, 0, -17)) given (id, x, y),
            ST_SetSRID(ST_Point(x, y), 4326) place;
        """);
}
