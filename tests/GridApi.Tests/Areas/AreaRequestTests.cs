using GridApi.Tests.Harness;
using static GridApi.Tests.Areas.Shapes;

namespace GridApi.Tests.Areas;

public sealed class AreaRequestTests(AreaRequestTests.Places places) : IClassFixture<AreaRequestTests.Places>
{
    private const string Overlapping =
        """{"type":"MultiPolygon","coordinates":[[[[0,0],[2,0],[2,2],[0,2],[0,0]]],[[[1,1],[3,1],[3,3],[1,3],[1,1]]]]}""";

    public static TheoryData<string> Fields => ["degrees", "mercator", "globe", "bare"];

    [Theory]
    [MemberData(nameof(Fields))]
    public async Task A_box_from_a_web_map_reaches_past_the_antimeridian(string field) =>
        Assert.Equal([1, 2], (await places.Server.FilterAsync("places", field, "intersects", Box(170, -10, 190, 10))).Ids);

    [Theory]
    [MemberData(nameof(Fields))]
    public async Task Overlapping_parts_keep_their_overlap(string field) =>
        Assert.Equal([3, 4], (await places.Server.FilterAsync("places", field, "within", Overlapping)).Ids);

    [Theory]
    [MemberData(nameof(Fields))]
    public async Task Near_is_in_meters_and_its_negation_keeps_nulls(string field)
    {
        var near = $$"""{"field":"{{field}}","op":"near","value":{{Around(179, 0, 222_640)}}}""";
        Assert.Equal([1, 2], (await places.Server.FilterAsync("places", near)).Ids);
        Assert.Equal([3, 4, 5], (await places.Server.FilterAsync("places", $$"""{"not":{{near}}}""")).Ids);
        Assert.Equal([1], (await places.Server.FilterAsync("places", field, "near", Around(179, 0, 222_638))).Ids);
    }

    [Theory]
    [MemberData(nameof(Fields))]
    public async Task Cells_come_in_longitude_and_latitude(string field)
    {
        var cell = (await places.Server.QueryAsync("places")).Column(field)[3];
        Assert.Equal("Point", cell.GetProperty("type").GetString());
        Assert.Equal([1.5, 1.5], cell.GetProperty("coordinates").EnumerateArray().Select(number => Math.Round(number.GetDouble(), 9)));
    }

    [Fact]
    public async Task A_collection_of_features_matches_rows_in_any_of_them()
    {
        var features = new[] { Box(178, -1, 180, 1), Box(1, 1, 2, 2) }.Select(box => new { type = "Feature", geometry = Json.Parse(box) });
        Assert.Equal([1], (await places.Server.FilterAsync("places", new { area = features.First() })).Ids);
        Assert.Equal([1, 4], (await places.Server.FilterAsync("places", new { area = new { type = "FeatureCollection", features } })).Ids);
    }

    [Fact]
    public async Task An_empty_collection_matches_nothing()
    {
        Assert.Empty((await places.Server.FilterAsync("places", $$"""{"area":{{Collection()}}}""")).Ids);
        Assert.Equal(5, (await places.Server.FilterAsync("places", new { not = new { area = Json.Parse(Collection()) } })).RowCount);
    }

    [Fact]
    public async Task An_invalid_row_is_matched_and_counted()
    {
        var reply = await places.Server.FilterAsync("zones", "shape", "intersects", Box(1.4, 1.4, 1.6, 1.6));
        Assert.Equal([1], reply.Ids);
        Assert.True(reply.IsExact);
        Json.AssertEqual(Overlapping, reply.Column("shape")[0]);
    }

    [Fact]
    public async Task An_array_holds_GeoJSON() => Json.AssertEqual(
        """[{"type":"Point","coordinates":[1,2]},null,{"type":"Point","coordinates":[0,0]}]""",
        (await places.Server.QueryAsync("zones")).Column("stops")[0]);

    [Fact]
    public async Task Swapped_axes_are_refused_at_the_position() =>
        (await places.Server.FilterAsync("places", $$"""{"or":[{"area":{{Box(35, 139, 36, 140)}}}]}"""))
        .AssertInvalid("filter.or[0].area.coordinates[0][0]", "swapped");

    public sealed class Places() : ServedDatabase(
        """
        create table places (
            id int primary key, degrees geometry(Point,4326), mercator geometry(Point,3857), globe geography(Point), bare geometry);
        insert into places
        select id, place, ST_Transform(place, 3857), place, ST_SetSRID(place, 0)
        from (values (1, 179, 0), (2, -179, 0), (3, 0, 0), (4, 1.5, 1.5), (5, null, null)) given (id, x, y),
            ST_SetSRID(ST_Point(x, y), 4326) place;
        create table zones (id int primary key, shape geometry(MultiPolygon,4326), stops geometry[]);
        insert into zones values (
            1, 'MULTIPOLYGON(((0 0,2 0,2 2,0 2,0 0)),((1 1,3 1,3 3,1 3,1 1)))',
            array['POINT(1 2)'::geometry, null, 'SRID=3857;POINT(0 0)']);
        """);
}
