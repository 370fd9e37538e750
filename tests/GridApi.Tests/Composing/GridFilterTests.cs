using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using GridApi.Core.Dialects;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Tests.Translation;
using NetTopologySuite.Geometries;
using NodaTime;
using static GridApi.GridFilter;

namespace GridApi.Tests.Composing;

public sealed partial class GridFilterTests
{
    [Fact]
    public void Numbers_are_text_only_where_JavaScript_would_change_them_in_any_culture()
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new("sv-SE");
        try
        {
            object[] values = [9007199254740991L, -9007199254740993L, ulong.MaxValue, -1.50m, 0.1234567890123456m, double.NegativeInfinity];
            Assert.Equal(
                """[9007199254740991,"-9007199254740993","18446744073709551615",-1.5,"0.1234567890123456","-Infinity"]""",
                Field("n").In(values).Value?.GetRawText());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void A_null_value_drops_out_or_tests_for_null_only_on_request()
    {
        Assert.Equal(Empty, Not(AnyOf(Optional("a").Eq(null), Optional("a").In<int>(null), Optional("a").Between(null, null), null)));
        Assert.Equal("a >= 1 AND b <= 2", Optional("a").Between(1, null).And(Optional("b").Between(null, 2)).ToString());
        Assert.Equal("a IS NULL OR b IS NOT NULL", Optional("a", true).Eq(null).Or(Optional("b", true).NotIn<int>(null)).ToString());
        Assert.Equal("a = '' AND b IN ()", Optional("a").Eq("").And(Optional("b").In(Array.Empty<int>())).ToString());
    }

    [Fact]
    public void What_cannot_be_sent_is_refused_with_its_place()
    {
        AssertRefused("a", "Optional()", () => Field("a").Eq(null));
        AssertRefused("a", "bound", () => Field("a").Between(1, null));
        AssertRefused("a", "Version", () => Field("a").In([new Version()]));
        AssertRefused("a.value", "NUL", () => Field("a").Eq("\0"));
        AssertRefused("a", "finite", () => Field("a").Near(double.NaN, 0, 1));
        AssertRefused("a", "3857", () => Field("a").Within(new Point(1, 2) { SRID = 3857 }));
        AssertRefused("area", "not valid JSON", () => Area("POINT(1 2)"));
        AssertRefused("$", "'or'", () => Named("or", 1));
        AssertRefused("$", "100", () => Enumerable.Range(0, 60).Aggregate(Empty, (inner, n) => Not(inner.And(Field("a").Eq(n)))));
    }

    [Theory]
    [InlineData("""{"and": [{}, {"field": "a"}]}""", "and[1].op", null, "missing")]
    [InlineData("""{"not": {"field": "a", "op": "eq", "valeu": 1}}""", "not.valeu", null, "'value'")]
    [InlineData("""{"items": [], "logicOperator": "and"}""", "logicOperator", null, "one member")]
    [InlineData("""{"or": [1]}""", "or[0]", null, "a filter")]
    [InlineData("""{"saved": 7}""", "saved", null, "id")]
    [InlineData("{", "$", null, "not valid JSON")]
    [InlineData("a = 1 AND b = 2 OR c = 3", "$", 17, "brackets")]
    [InlineData("""a = 1 AND {"or": 1}""", "$", 11, "a list")]
    [InlineData("kind = '%SEATS%'", "$", 8, "@name")]
    public void Bad_input_is_refused_with_its_place(string text, string path, int? character, string words)
    {
        Assert.Equal(character, AssertRefused(path, words, () => Parse(text)).Character);
        Assert.False(TryParse(text, out _));
    }

    [Theory]
    [InlineData("NOT ", "a = 1", "")]
    [InlineData("""{"not":""", "{}", "}")]
    public void Endless_nesting_is_refused(string open, string inner, string close) => Assert.Contains(
        "nested too deeply",
        Assert.Throws<GridFilterException>(() => Parse(
            string.Concat(Enumerable.Repeat(open, 10_000).Append(inner).Concat(Enumerable.Repeat(close, 10_000))))).Message);

    [Fact]
    public void What_only_a_grid_can_resolve_reads_back_and_can_be_inspected()
    {
        var custom = Field("odd `name`").IgnoreCase().Is("soundsLike", "O'Neil");
        var id = Guid.Parse("00112233-4455-6677-8899-aabbccddeeff");
        var filter = AnyOf(custom, Saved(id), Named("open", null), Field("orders").None(Named("big", true)), Field("a").Eq("%SEATS%"));

        Assert.Equal(filter, Parse(filter.ToString()));
        Assert.Equal(filter.GetHashCode(), Parse(filter.ToJson()).GetHashCode());
        Assert.True(filter != Not(filter) && filter == Not(Not(filter)));
        Assert.Equal(
            ["Field odd `name` soundsLike O'Neil True", $"Saved   {id} ", "Named open   ", "Relation orders none  ", "Field a eq %SEATS% "],
            filter.Items.Select(item => $"{item.Kind} {item.Name} {item.Operator} {item.Value} {item.IgnoresCase}"));
        Assert.Equal("""{"big":true}""", filter.Items[3].Items.Single().ToJson());
    }

    [Fact]
    public void Filters_are_equal_by_what_they_say()
    {
        var (plain, loose) = (GridFilter.Field("a").Eq("é"), GridFilter.Field("a").IgnoreAccents().Eq("é"));
        var again = GridFilter.Parse(loose.ToJson());

        Assert.Equal((null, true), (plain.IgnoresAccents, again.IgnoresAccents));
        Assert.Equal((true, false, true, false), (loose == again, loose != again, loose.Equals((object)again), loose.Equals(plain)));
        Assert.Equal((false, true, false), (loose == plain, loose != plain, loose == null));
    }

    [Fact]
    public void A_filter_is_a_member_of_a_source_generated_type_too()
    {
        var view = new View(Parse("a = 1 OR b IN (2, NULL)"), Empty, null);

        Assert.Equal(view, JsonSerializer.Deserialize(JsonSerializer.Serialize(view, Views.Default.View), Views.Default.View));
        Assert.Equal(Field("a").Eq(1), JsonSerializer.Deserialize<View>("""{"First": "a = 1"}""")!.First);
        var error = Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<View>("""{"Second": {"or": 1}}"""));
        Assert.Equal(("$.Second", "or"), (error.Path, Assert.IsType<GridFilterException>(error.InnerException).Path));
    }

    [Fact]
    public void Edits_reach_every_depth_and_every_spelling_of_a_name()
    {
        var filter = Parse("a = 1 AND (shipped_on = 2 OR NOT c = 3)");

        Assert.Equal(filter, filter.AddIfAbsent("shippedOn", Field("shippedOn").IsNull()).Replace("z", Field("z").Eq(1)));
        Assert.Equal("a = 1 AND (shipped_on = 2 OR NOT c = 9)", filter.Replace("C", Field("c").Eq(9)).ToString());
        Assert.Equal("a = 1 AND shipped_on = 2 AND c = 9", filter.SetOrRemove("c", Field("c").Eq(9)).ToString());
        Assert.Equal(Empty, filter.Remove("a").Remove("c").SetOrRemove("ShippedOn", Empty));
    }

    [Theory]
    [InlineData("a = 1 AND b = 2", "a", "b = 2")]
    [InlineData("(a = 1 OR b = 2) AND c = 3", "a", "c = 3")]
    [InlineData("NOT (a = 1 OR b = 2)", "a", "NOT b = 2")]
    [InlineData("NOT (a = 1 AND b = 2)", "a", "")]
    [InlineData("myData.size = 1 AND my_database = 2", "my_data", "my_database = 2")]
    [InlineData("b < a.x AND c BETWEEN 1 AND a AND d = 'a'", "a", "d = 'a'")]
    [InlineData("orders ANY (total > 1) AND total = 2", "orders", "total = 2")]
    [InlineData("orders ANY (total > 1) AND total = 2", "total", "orders ANY (total > 1)")]
    [InlineData("orders ANY (total > 1)", "orders.total", "orders ANY")]
    [InlineData("orders NONE (total > 1)", "orders.total", "")]
    [InlineData("NOT orders NONE (total > 1)", "orders.total", "NOT orders NONE")]
    [InlineData("NOT orders ANY (total > 1 OR b = 2)", "orders.total", "NOT orders ANY (b = 2)")]
    [InlineData("""({"names": ["x"]}) AND SEARCH 'names'""", "names", "SEARCH 'names'")]
    public void Dropping_a_field_keeps_what_it_safely_can(string filter, string name, string expected) =>
        Assert.Equal(expected, Parse(filter).Without(name).ToString());

    [Fact]
    public void A_request_s_filter_converts_and_back_with_its_places()
    {
        var context = new DialectContext(SampleGrid.Grid, DateTimeZone.Utc);
        var sent = FilterReader.Read(InputValue.Of("size = 1 OR size = 2", InputPath.Root["filter"]), default, context);

        var group = Assert.IsType<GroupFilter>(From(sent).Or(Field("name").IsNull()).Resolve(context));

        Assert.Equal(["filter", "filter", "name"], group.Items.Select(item => Assert.IsType<LeafFilter>(item).Path.ToString()));
        Assert.Contains("Unknown member 'names'", Assert.Throws<RequestException>(() => Named("names", 1).Resolve(context)).Message);
    }

    private static GridFilterException AssertRefused(string path, string words, Func<GridFilter> make)
    {
        var error = Assert.Throws<GridFilterException>(make);
        Assert.Equal(path, error.Path);
        Assert.Contains(words, error.Message);
        return error;
    }

    internal sealed record View(GridFilter First, GridFilter Second, GridFilter? Third);

    [JsonSerializable(typeof(View))]
    internal sealed partial class Views : JsonSerializerContext;
}
