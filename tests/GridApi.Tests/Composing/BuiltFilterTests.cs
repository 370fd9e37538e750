using System.Net;
using System.Text.Json.Serialization;
using GridApi.Core.Filters;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using static GridApi.GridFilter;

namespace GridApi.Tests.Composing;

public sealed class BuiltFilterTests(ServedShop shop) : IClassFixture<ServedShop>
{
    private const string Box = """{"type": "Polygon", "coordinates": [[[0, 0], [2, 0], [2, 2], [0, 2], [0, 0]]]}""";

    private static readonly (GridFilter Filter, int[] Ids)[] Cases =
    [
        (Empty, [1, 2, 3]),
        (Field("big").Eq(9007199254740993L), [1]),
        (Field("price").Gt(0.12345678901234567891m), [2]),
        (Field("ratio").Eq(double.NaN), [1]),
        (Field("ratio").Ne(0.1), [1, 3]),
        (Field("day").Le(new DateOnly(2024, 2, 29)), [1]),
        (Field("day").Eq(new NodaTime.LocalDate(2999, 1, 1)), [2]),
        (Field("day").Lt(Variable("weeksAgo", 2)), [1]),
        (Field("day").Ge(Variable("today")), [2]),
        (Field("at").Eq(new DateTimeOffset(2024, 3, 10, 14, 0, 0, 123, 456, TimeSpan.FromHours(2))), [1]),
        (Field("local").Eq(new DateTime(2024, 3, 10, 9, 30, 0)), [2]),
        (Field("opens").Eq(new TimeOnly(9, 30, 0, 500)), [1]),
        (Field("opens").Eq(new TimeSpan(9, 30, 0)), [2]),
        (Field("wait").Eq(-new TimeSpan(1, 2, 0, 0, 250)), [1]),
        (Field("code").Eq(Guid.Parse("00112233-4455-6677-8899-aabbccddeeff")), [1]),
        (Field("level").In([Level.VeryHigh]), [1]),
        (Field("level").NotIn<Level?>([Level.Low, null]), [1]),
        (Field("bytes").Eq(new byte[] { 0xFF, 0xFE }), [1]),
        (Field("host").Eq(IPAddress.Parse("10.0.0.2")), [2]),
        (Field("name").In("Dublin"), [2]),
        (Field("id").In(Array.Empty<int>()), []),
        (Field("id").Between(2, 3), [2, 3]),
        (Field("id").NotBetween(2, 3), [1]),
        (Optional("ratio").NotBetween(null, 1), [1, 3]),
        (Field("day").Gt(Field("at")), [2]),
        (Field("name").IgnoreCase().IgnoreAccents().Eq("montreal"), [1]),
        (Field("name").IgnoreCase(false).StartsWith("dub"), []),
        (Field("name").Contains("UB").Or(Field("name").EndsWith("al")), [1, 2]),
        (Field("name").Matches("nowhere or dublin"), [2]),
        (Field("name").NotContains("ub").And(Not(Field("name").Like("m%"))), [3]),
        (AllOf(Field("name").IsNull(), Field("name").IsEmpty(), Field("name").IsBlank()), [3]),
        (AnyOf(Field("name").IsNotNull(), Field("name").IsNotEmpty(), Field("name").IsNotBlank()), [1, 2]),
        (Field("tags").HasAny(["a", "z"]), [1]),
        (Field("tags").HasAll(["b"]), [1, 2]),
        (Field("tags").HasNone(["a"]), [2, 3]),
        (Field("span").Overlaps(4, 6), [1]),
        (Field("span").Within(6, 20), [2]),
        (Area(Box), [1]),
        (Area(Shape("POLYGON((0 0, 9 0, 9 9, 0 9, 0 0), (4 4, 6 4, 6 6, 4 6, 4 4))")), [1]),
        (Field("place").Within(Shape("MULTIPOLYGON(((4 4, 6 4, 6 6, 4 6, 4 4)))")), [2]),
        (Field("place").Intersects(Shape("GEOMETRYCOLLECTION(MULTIPOINT((1 1)), LINEARRING(5 5, 6 5, 6 6, 5 5), POINT EMPTY)")), [1, 2]),
        (Field("place").Near(5.001, 5, meters: 200), [2]),
        (Field("orders").Any(Field("total").Gt(100)), [2]),
        (Field("orders").None(), [3]),
        (Search(" dub  lin "), [2]),
        (Named("names", new[] { "Dublin" }), [2]),
        (Field("id").Is("GE", 3), [3]),
    ];

    private enum Level { Low, [JsonStringEnumMemberName("very high")] VeryHigh }

    [Fact]
    public async Task A_built_filter_finds_its_rows_as_JSON_and_as_text()
    {
        foreach (var (filter, ids) in Cases)
        {
            Assert.Equal($"{filter}: {string.Join(' ', ids)}", $"{filter}: {await FindAsync(filter)}");
            Assert.Equal($"{filter}: {string.Join(' ', ids)}", $"{filter}: {await FindAsync(filter.ToString())}");
            Assert.Equal(filter, Parse(filter.ToJson()));
            Assert.Equal(filter, Parse(filter.ToString()));
        }
    }

    [Fact]
    public void Every_operator_is_among_the_cases()
    {
        var used = Cases.SelectMany(each => each.Filter.Conditions()).Select(condition => condition.Operator);
        Assert.Empty(Enum.GetValues<Op>().Select(op => op.Name()).Concat(["any", "none"]).Except(used));
    }

    private static Geometry Shape(string text) => new WKTReader().Read(text);

    private async Task<string> FindAsync(object filter) => string.Join(' ', (await shop.Server.QueryAsync("shops", new { filter })).Ids);
}
