using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Tests.Editing;

namespace GridApi.Tests.Input;

public sealed class JsonSizeGuardTests
{
    private static readonly Limits Limits = new();

    // Each body breaks off, so reading it to its end would give another error.
    [Theory]
    [InlineData("nodes", "{'filter': {'and': [", "{'field': 'id', 'op': 'isNull'},")]
    [InlineData("nodes", "{'filter': [", "['id', '=', 1], 'or',")]
    [InlineData("nodes", "{'filterModel': {", "'id': null,")]
    [InlineData("listValues", "{'filter': {'field': 'id', 'op': 'in', 'value': [", "1,")]
    [InlineData("listValues", "{'filter': {'ids': [", "1,")]
    [InlineData("listValues", "{'keys': [", "[1, 2],")]
    [InlineData("vertices", "{'filter': {'area': {'features': [{'geometry': {'coordinates': [", "[1, 2],")]
    [InlineData("sortKeys", "{' Sort ': [", "{'field': 'id'},")]
    [InlineData("facets", "{'facets': [", "'id',")]
    public void A_body_far_past_a_limit_is_refused_before_its_end(string limit, string start, string item) =>
        Assert.Contains($"the limit '{limit}'", Assert.Throws<RequestException>(() => Parse(start, item, 300_000, "")).Message);

    [Theory]
    [InlineData("{'area': {'type': 'Point', 'coordinates': [1, 2]}},")]
    [InlineData("{'not': {' Area': {'features': [{'geometry': {'coordinates': [1, 2]}}, {'geometry': {'coordinates': [3, 4]}}]}}},")]
    [InlineData("{'field': 'spot', 'op': 'within', 'value': {'geometry': {'coordinates': [1, 2]}}},")]
    [InlineData("{'value': {'coordinates': [1, 2]}, 'op': 'intersects', 'field': 'spot'},")]
    public void The_first_area_too_many_is_refused_before_the_end(string area)
    {
        const string Start = "{'filter': {'or': [";

        Assert.True(Parse(Start, area, Limits.Areas, "]}}").IsObject);
        Assert.Contains("the limit 'areas'", Assert.Throws<RequestException>(() => Parse(Start, area, Limits.Areas + 1, "")).Message);
    }

    [Theory]
    [InlineData("{'filter': {'or': [", "{'field': 'doc', 'op': 'eq', 'value': {'coordinates': [1, 2]}},", 51, "]}}")]
    [InlineData("{'filter': {'or': [", "{'field': 'doc', 'op': 'eq', 'value': {'area': {'coordinates': [1, 2]}}},", 51, "]}}")]
    [InlineData("{'filter': {'or': [", "{'area': {'filterType': 'number'}},", 51, "]}}")]
    [InlineData("{'filter': {'area': {'properties': {'coordinates': [", "[1, 2],", 250_001, "]}}}}")]
    [InlineData("{'filter': {'value': [", "{'value': 1, 'label': 'a'},", 50_000, "]}}")]
    [InlineData("{'keys': [", "[1, 2],", 25_000, "]}")]
    [InlineData("{'filter': {'area': {'coordinates': [", "[[1, 2, 3]],", 250_000, "]}}}")]
    [InlineData("{'filter': {'area': {'features': [", "{'properties': {'values': [1, 2, 3]}, 'geometry': null},", 30_000, "]}}}")]
    public void What_the_limits_allow_is_read(string start, string item, int count, string end) =>
        Assert.True(Parse(start, item, count, end).IsObject);

    [Theory]
    [InlineData("{'field': 'doc', 'op': 'eq', 'value': {'coordinates': [", "]}}")]
    [InlineData("{'op': 'any', 'value': {'op': 'eq', 'value': {'coordinates': [", "]}}}")]
    [InlineData("{'field': 'doc', 'operator': 'in', 'value': [{'geometry': {'coordinates': [", "]}}]}")]
    [InlineData("{'value': {'features': [{'coordinates': [", "], 'op': 'within', 'a': '}\\\\'}]}, 'field': 'op', 'op': 'eq'}")]
    public void Coordinates_in_a_JSON_value_are_no_vertices(string start, string end)
    {
        static string Area(int vertices) => $"{{'area': {{'coordinates': [{string.Concat(Enumerable.Repeat("[1, 2],", vertices))}]}}}},";
        const string Or = "{'filter': {'or': [";

        Assert.True(Parse(Or + Area(Limits.Vertices) + start, "[1, 2],", 60_000, end + "]}}").IsObject);
        Assert.True(Parse(Or + start, "[1, 2],", 60_000, $"{end}, {Area(Limits.Vertices)}]}}}}").IsObject);
        var excess = () => Parse(Or + Area(Limits.Vertices) + start, "[1, 2],", 9, $"{end}, {Area(1)}");
        Assert.Contains("the limit 'vertices'", Assert.Throws<RequestException>(() => excess()).Message);
    }

    // What follows the positions is no JSON, so reading on to the operator would give another error.
    [Theory]
    [InlineData("{'filter': {'op': 'any', 'value': {'area': {'coordinates': [", "?")]
    [InlineData("{'filter': {'op': 'within', 'value': {'coordinates': [", "?")]
    [InlineData("{'filter': {'value': {'coordinates': [", "? ], 'op': 'eq'}, 'op': 'within'}}")]
    [InlineData("{'filter': {'or': [{'value': {'coordinates': [", "? ]}}, {'op': 'eq'}]}}")]
    public void An_area_is_refused_at_its_first_vertex_too_many_wherever_its_operator_is(string start, string end) => Assert.Contains(
        "the limit 'vertices'", Assert.Throws<RequestException>(() => Parse(start, "[1, 2],", Limits.Vertices + 1, end)).Message);

    private static InputValue Parse(string start, string item, int count, string end) => JsonInput.Parse(
        Writes.Quoted(start + string.Concat(Enumerable.Repeat(item, count)) + end), InputPath.Root, Limits, JsonSizeGuard.OfQuery(Limits));
}
