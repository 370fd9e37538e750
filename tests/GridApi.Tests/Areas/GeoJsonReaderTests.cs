using CsCheck;
using GridApi.Core.Areas;
using GridApi.Core.Errors;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using static GridApi.Tests.Areas.Shapes;

namespace GridApi.Tests.Areas;

public sealed class GeoJsonReaderTests
{
    private const string Origin = """{"type":"Point","coordinates":[0,0]}""";
    private const string Square = "POLYGON((0 0,2 0,2 2,0 2,0 0))";

    [Theory]
    [InlineData("""{"type":"Point","coordinates":[1,2,300]}""", "POINT(1 2)")]
    [InlineData("""{"Type":"point","Coordinates":["1.5","2"]}""", "POINT(1.5 2)")]
    [InlineData("""{"type":"MultiPoint","coordinates":[[1,2],[361,3],[-540,4]]}""", "MULTIPOINT(1 2,1 3,-180 4)")]
    [InlineData("""{"type":"LineString","coordinates":[[170,0],[190,0]]}""", "MULTILINESTRING((170 0,180 0),(-180 0,-170 0))")]
    [InlineData("""{"type":"MultiLineString","coordinates":[[[0,0],[1,1]],[]]}""", "LINESTRING(0 0,1 1)")]
    [InlineData("""{"type":"Polygon","bbox":[9,9,9,9],"coordinates":[[[0,0],[0,2],[2,2],[2,0]]]}""", Square)]
    [InlineData("""{"type":"Polygon","coordinates":[[[720,0],[722,0],[722,2],[720,2],[720,0]]]}""", Square)]
    [InlineData("""{"type":"Polygon","coordinates":[[[0,0],[0,2],[0,2],[0,0],[0,0]]]}""", "LINESTRING(0 0,0 2)")]
    [InlineData(
        """{"type":"Polygon","coordinates":[[[0,0],[2,2],[2,0],[0,2],[0,0]]]}""", "MULTIPOLYGON(((0 0,1 1,0 2,0 0)),((2 0,2 2,1 1,2 0)))")]
    [InlineData(
        """{"type":"MultiPolygon","coordinates":[[[[0,0],[2,0],[2,2],[0,2],[0,0]]],[[[1,1],[3,1],[3,3],[1,3],[1,1]]]]}""",
        "POLYGON((0 0,2 0,2 1,3 1,3 3,1 3,1 2,0 2,0 0))")]
    [InlineData(
        """{"type":"Polygon","coordinates":[[[-700,0],[700,0],[700,2],[-700,2]]]}""", "POLYGON((-180 0,180 0,180 2,-180 2,-180 0))")]
    [InlineData($$"""{"type":"Feature","id":1,"properties":{"crs":"x"},"geometry":{{Origin}}}""", "POINT(0 0)")]
    [InlineData($$"""{"type":"FeatureCollection","features":[{"type":"Feature","geometry":null},{{Origin}}]}""", "POINT(0 0)")]
    [InlineData("""{"type":"MultiPolygon","coordinates":[[[]],[[[0,0],[0,2],[2,2],[2,0]],[]]]}""", Square)]
    [InlineData("""{"type":"Point","coordinates":[180.00000000000006,-90.00000000000001]}""", "POINT(180 -90)")]
    [InlineData(
        """{"type":"Polygon","coordinates":[[[-180.0000004,0],[0,0],[0,90.0000001]]]}""", "POLYGON((-180 0,0 0,0 90,-180 0))")]
    public void Reads_and_repairs(string geoJson, string expected)
    {
        var layer = Assert.Single(Read(geoJson).Layers);
        Assert.True(layer.IsValid && layer.EqualsTopologically(new WKTReader().Read(expected)), layer.AsText());
    }

    [Theory]
    [InlineData("""{"type":"FeatureCollection","features":[]}""")]
    [InlineData("""{"type":"Feature","geometry":null}""")]
    [InlineData("""{"type":"Polygon","coordinates":[]}""")]
    [InlineData("""{"type":"Polygon","coordinates":[[]]}""")]
    [InlineData("""{"type":"MultiPolygon","coordinates":[[[],[]],[]]}""")]
    public void An_empty_shape_has_no_layers(string geoJson) => Assert.Empty(Read(geoJson).Layers);

    [Theory]
    [InlineData("""{"type":"name","properties":{"name":"urn:ogc:def:crs:OGC:1.3:CRS84"}}""")]
    [InlineData("""{"type":"name","properties":{"name":"EPSG:4326"}}""")]
    [InlineData("""{"type":"EPSG","properties":{"code":4326}}""")]
    [InlineData("null")]
    public void Takes_a_crs_that_is_wgs84(string crs) => Assert.Single(Read($$"""{"crs":{{crs}},{{Origin[1..]}}""").Layers);

    [Theory]
    [InlineData("\"POINT(1 2)\"", "area", "GeoJSON")]
    [InlineData("{}", "area.type", "Polygon")]
    [InlineData("""{"type":"Polygn"}""", "area.type", "Did you mean 'Polygon'")]
    [InlineData("""{"type":"Polygon"}""", "area.coordinates", "missing")]
    [InlineData("""{"type":"Feature"}""", "area.geometry", "missing")]
    [InlineData("""{"type":"Point","coordinates":[1]}""", "area.coordinates", "two numbers")]
    [InlineData("""{"type":"Point","coordinates":[1,null]}""", "area.coordinates[1]", "a number")]
    [InlineData("""{"type":"Point","coordinates":[1e999,0]}""", "area.coordinates[0]", "a number")]
    [InlineData("""{"type":"Point","coordinates":[1e300,0]}""", "area.coordinates", "±3600")]
    [InlineData("""{"type":"LineString","coordinates":[[0,0],[35,139]]}""", "area.coordinates[1]", "axes swapped")]
    [InlineData("""{"type":"LineString","coordinates":[[0,0]]}""", "area.coordinates", "at least 2")]
    [InlineData("""{"type":"Polygon","coordinates":[[0,0],[1,0],[1,1]]}""", "area.coordinates[0][0]", "a position")]
    [InlineData("""{"type":"Polygon","coordinates":[[[0,0],[1,1],[0,0]]]}""", "area.coordinates[0]", "3 corners")]
    [InlineData("""{"type":"FeatureCollection","features":[{"type":"Feature","geometry":5}]}""", "area.features[0].geometry", "GeoJSON")]
    [InlineData("""{"type":"Point","coordinates":[1e6,1e6],"crs":{"properties":{"name":"EPSG:3857"}}}""", "area.crs", "EPSG:4326")]
    [InlineData("""{"type":"Point","coordinates":[0,0],"crs":"EPSG:24326"}""", "area.crs", "not WGS 84")]
    [InlineData("""{"type":"Point","coordinates":[0,90.001]}""", "area.coordinates", "past ±90")]
    [InlineData("""{"type":"Polygon","coordinates":[[],[[0,0],[1,0],[1,1]]]}""", "area.coordinates[0]", "3 corners")]
    public void Refuses_at_the_place(string geoJson, string path, string words) => AssertRefused(() => Read(geoJson), path, words);

    [Theory]
    [InlineData("[1,2]", "area", "meters")]
    [InlineData("""{"point":[1,2]}""", "area.meters", "missing")]
    [InlineData("""{"point":[1,2],"metres":5}""", "area.metres", "Did you mean 'meters'")]
    [InlineData("""{"point":[1,2],"meters":-1}""", "area.meters", "0 or more")]
    [InlineData("""{"point":[35,139],"meters":1}""", "area.point", "axes swapped")]
    public void Refuses_a_bad_circle(string json, string path, string words) =>
        AssertRefused(() => CircleReader.Read(AsSent(json)), path, words);

    [Fact]
    public void Counts_the_positions_that_shape_the_area()
    {
        var feature =
            $$"""{"type":"Feature","bbox":[0,0,1,1],"properties":{"coordinates":[1,2]},"Geometry":{{Collection(World, Origin)}}}""";
        Assert.Equal(6, GeoJsonReader.CountVertices(AsSent(feature)));
    }

    [Fact]
    public void Deep_nesting_is_counted_then_refused()
    {
        var deep = string.Concat(Enumerable.Repeat("""{"type":"Feature","geometry":""", 5_000)) + Origin + new string('}', 5_000);
        Assert.Equal(1, GeoJsonReader.CountVertices(AsSent(deep)));
        Assert.Contains("nested", Assert.Throws<RequestException>(() => Read(deep)).Message);
    }

    [Fact]
    public void A_long_outline_with_a_knot_is_repaired()
    {
        var ring = Enumerable.Range(0, 250_000).Select(i => Math.Tau * i / 250_000)
            .Select(t => new[] { Math.Cos(t), Math.Sin(t) }).ToArray();
        (ring[10], ring[20]) = (ring[20], ring[10]);
        Assert.Equal(Math.PI, Assert.Single(Read(Polygon(ring)).Layers).Area, 6);
    }

    [Fact]
    public void Shapes_that_would_take_quadratic_time_are_refused()
    {
        var random = new Random(1);
        var scribble = Polygon(Enumerable.Range(0, 20_000).Select(_ => new[] { random.NextDouble(), random.NextDouble() }));
        var nested = Collection(Enumerable.Range(1, 4_000).Select(i => i / 100.0).Select(side => Box(-side, -side, side, side)));
        var zigzag = Polygon([.. Enumerable.Range(0, 300).Select(i => new[] { i % 2 * 3600, i / 10.0 }), [-1, 40], [-1, 0]]);

        AssertRefused(() => Read(scribble), "area", "crosses itself");
        AssertRefused(() => Read(nested), "area", "edges close together");
        AssertRefused(() => Read(zigzag), "area", "antimeridian");
    }

    [Fact]
    public void Any_ring_becomes_a_valid_area_that_holds_what_it_winds_around()
    {
        var position = Gen.Select(Gen.Int[-8, 8], Gen.Int[-3, 3], (x, y) => new[] { x * 60.0, y * 30.0 });
        foreach (var seed in Enumerable.Range(0, 300))
        {
            var ring = position.Array[4, 9].Generate(new PCG(1, (ulong)seed), null, out _);
            var layers = Read(Polygon(ring)).Layers;
            Assert.All(layers, layer => Assert.True(layer.IsValid && Antimeridian.IsInRange(layer), Polygon(ring)));
            for (var x = -170.3; x < 180; x += 41)
            {
                var isWound = new[] { x - 360, x, x + 360 }.Any(turn => Winding(ring, turn, 7.77) != 0);
                Assert.True(isWound == layers.Any(layer => layer.Intersects(new Point(x, 7.77))), $"{x} in {Polygon(ring)}");
            }
        }
    }

    private static int Winding(double[][] ring, double x, double y) => ring.Zip([.. ring[1..], ring[0]], (a, b) =>
        a[1] <= y != b[1] <= y && x < a[0] + ((y - a[1]) * (b[0] - a[0]) / (b[1] - a[1])) ? Math.Sign(b[1] - a[1]) : 0).Sum();

    private static void AssertRefused(Func<object> read, string path, string words)
    {
        var error = Assert.Single(Assert.Throws<RequestException>(read).Errors);
        Assert.Equal(path, error.Path);
        Assert.Contains(words, error.Message);
    }
}
