using System.Text.Json;
using GridApi.Tests.Editing;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Input;

public sealed class ValueFormatTests(Visits data) : IClassFixture<Visits>
{
    private TestServer Server => data.Server;

    [Theory]
    [InlineData("day", "2024-05-01", "2024/05/01", "2024-5-1", "2024.05.01", "20240501", "2024年5月1日", " 1 May 2024 ", "01-MAY-2024")]
    [InlineData("day", "2024-05-01", "May 1, 2024", "May 1st 2024", "Wednesday, 1st of May, 2024", "Wed May 01 2024", "2024-May-01")]
    [InlineData("day", "2024-12-25", "25/12/2024", "12/25/2024", "25.12.2024", "25\u00A0Dec.\u00A02024", "12/25/2024 12:00:00 AM")]
    [InlineData("day", "2024-04-04", "4/4/2024")]
    [InlineData("at", "2024-12-25T14:30:00Z", "Wed, 25 Dec 2024 14:30:00 GMT", "12/25/2024, 2:30:00\u202FPM", "20241225T143000Z")]
    [InlineData("at", "2024-12-25T14:30:00Z", "Wed Dec 25 2024 15:30:00 GMT+0100 (Central European Standard Time)")]
    [InlineData("at", "2024-12-25T14:30:00Z", "2024-12-25 14:30:00 UTC", "December 25, 2024 at 9:30 a.m. −05:00", "2024-12-25 20:00+0530")]
    [InlineData("at", "2024-12-25T00:05:00.25Z", "25 Dec 2024 12:05:00,25 am")]
    [InlineData("opens", "12:00:00", "12 PM", "12:00pm")]
    [InlineData("cost", "1234.5", "1,234.5", "1.234,5", "1 234,5", "1\u202F234.5", "1'234.5", "1234,5", "\u00A01234.5")]
    [InlineData("cost", "1234567", "1,234,567", "1.234.567", "1 234 567", "12,34,567")]
    [InlineData("cost", "-0.125", "−0.125", "-0,125", "-1,25e-1")]
    [InlineData("paid", "True", "TRUE", " yes ", "1", "on")]
    [InlineData("paid", "False", "False", "N", "0")]
    [InlineData("stay", "[2024-05-01,2024-12-25)", "[1 May 2024, 25/12/2024)", "[\"May 1, 2024\",20241225)")]
    [InlineData("drink", "thé", "the\u0301")]
    [InlineData("town", "e\u0301", "e\u0301")]
    public async Task An_edit_stores_the_one_reading(string field, string stored, params string[] spellings)
    {
        foreach (var spelling in spellings)
            Assert.Equal((spelling, stored), (spelling, (await TryAsync(field, spelling))[field].ToString()));
    }

    [Theory]
    [InlineData("day", "03/04/2024", "2024-04-03 or 2024-03-04")]
    [InlineData("at", "3.4.2024 10:00", "ambiguous")]
    [InlineData("day", "25/12/24", "two-digit year")]
    [InlineData("day", "1-May-24", "two-digit year")]
    [InlineData("day", "May 2024", "such as")]
    [InlineData("day", "31/02/2024", "no such day")]
    [InlineData("day", "Tue, 1 May 2024", "Wednesday")]
    [InlineData("at", "2024-05-01 10:00 CST", "abbreviation")]
    [InlineData("at", "2024-05-01 13:00 PM", "1 to 12")]
    [InlineData("at", "1714521600", "seconds")]
    [InlineData("day", 45413, "days")]
    [InlineData("cost", "1,234", "1234 or 1.234")]
    [InlineData("cost", "1,23,4", "a number")]
    [InlineData("cost", "1.234.5", "a number")]
    [InlineData("cost", "12 34", "a number")]
    [InlineData("paid", "maybe", "true or false")]
    [InlineData("stay", "[03/04/2024,)", "ambiguous")]
    public async Task What_has_two_readings_or_none_is_refused_with_its_cause(string field, object value, string cause)
    {
        (await TryAsync(field, value)).AssertProblem(422, "invalid_row", field, cause);
        (await Server.FilterAsync("visits", new { field, op = "eq", value })).AssertInvalid("filter.value", cause);
    }

    [Theory]
    [InlineData("{'field': 'F', 'op': 'eq', 'value': 'V'}")]
    [InlineData("{'items': [{'field': 'F', 'operator': 'O', 'value': 'V'}]}")]
    [InlineData("{'F': {'type': 'equals', 'filterType': 'K', 'filter': 'V'}}")]
    [InlineData("{'logic': 'and', 'filters': [{'field': 'F', 'operator': 'eq', 'value': 'V'}]}")]
    [InlineData("{'combinator': 'and', 'rules': [{'field': 'F', 'operator': '=', 'value': 'V'}]}")]
    [InlineData("['F', '=', 'V']")]
    [InlineData("'F = \\'V\\''")]
    public async Task Every_dialect_reads_a_spelling_as_its_plain_form(string frame)
    {
        Task<Reply> FilterAsync(string field, string value) => Server.FilterAsync("visits", Writes.Quoted(frame)
            .Replace("\"O\"", field is "cost" ? "\"=\"" : "\"is\"").Replace("K", field is "cost" ? "number" : "date")
            .Replace("F", field).Replace("V", value));

        Assert.Equal([1], (await FilterAsync("cost", "1.234,5")).Ids);
        Assert.Equal([1], (await FilterAsync("day", "25/12/2024")).Ids);
        Assert.Equal([1], (await FilterAsync("at", "Dec 25, 2024 2:30 PM")).Ids);
        Assert.Equal((await FilterAsync("at", "2024-12-25")).Ids, (await FilterAsync("at", "25 Dec 2024")).Ids);
        (await FilterAsync("cost", "1,234")).AssertInvalid(null, "ambiguous");

        // DevExtreme's own client always writes the month first.
        var twoWays = await FilterAsync("day", "03/04/2024");
        if (frame.StartsWith('['))
            Assert.Equal((await FilterAsync("day", "2024-03-04")).Ids, twoWays.Ids);
        else
            twoWays.AssertInvalid(null, "ambiguous");
    }

    [Theory]
    [InlineData("{'field': 'town', 'op': 'eq', 'value': 'Orle\u0301ans'}", 1, 2)]
    [InlineData("{'field': 'town', 'op': 'notIn', 'value': ['x', null, 'Orle\u0301ans']}", 3)]
    [InlineData("{'field': 'town', 'op': 'endsWith', 'value': 'E\\u0301ans'}", 1, 2)]
    [InlineData("{'field': 'town', 'op': 'eq', 'value': 'Orle\u0301ans', 'ignoreAccents': false}", 2)]
    [InlineData("{'field': 'tags', 'op': 'hasAny', 'value': ['e\u0301']}", 1)]
    [InlineData("{'field': 'drink', 'op': 'eq', 'value': 'the\u0301'}", 1)]
    [InlineData("{'search': 'orle\u0301'}", 1, 2)]
    [InlineData("{'items': [{'field': 'town', 'operator': 'contains', 'value': 'e\u0301'}]}", 2)]
    [InlineData("{'items': [{'field': 'paid', 'operator': 'is', 'value': 'yes'}]}", 1)]
    [InlineData("'day = 25/12/2024 OR day = 2024-5-1'", 1, 2)]
    [InlineData(
        """
        {'area': {'type': 'FeatureCollection', 'name': 'layer', 'bbox': [0, 0, 2, 2],
          'crs': {'type': 'name', 'properties': {'name': 'urn:ogc:def:crs:OGC:1.3:CRS84'}}, 'features': [
            {'type': 'Feature', 'properties': {'fid': 1}, 'geometry': null},
            {'type': 'Feature', 'id': 0, 'properties': {},
             'geometry': {'coordinates': [[[[0, 0, 9], [2, 0, 9], [2, 2, 9], [0, 2, 9], [0, 0, 9]]]], 'type': 'MultiPolygon'}}]}}
        """,
        1)]
    public async Task A_filter_finds_what_was_meant(string filter, params int[] ids) =>
        Assert.Equal(ids, (await Server.FilterAsync("visits", Writes.Quoted(filter))).Ids);

    [Fact]
    public async Task A_row_filter_keeps_two_spellings_apart() => Assert.Equal([2], (await Server.QueryAsync("own")).Ids);

    [Fact]
    public async Task Settings_find_their_columns_and_fields_keep_the_columns_names()
    {
        var grid = await Server.GetAsync(TestServer.PathOf("visits"));
        var labels = grid["fields"].EnumerateArray().ToDictionary(it => $"{it.GetProperty("name")}", it => $"{it.GetProperty("label")}");

        Assert.Equal(("visits", "Place", "Cost"), (grid["name"].GetString(), labels["town"], labels["cost"]));
        Assert.DoesNotContain("pin", grid.Text, StringComparison.OrdinalIgnoreCase);
        Assert.Equal(1000, grid["limits"].GetProperty("exportRows").GetInt32());
    }

    [Theory]
    [InlineData("mui", """{"filterModel": {"items": [{"field": "id", "value": 1, "value": 2}]}}""", "filterModel.items[0].value")]
    [InlineData("query", """{"filter": {"id": {"type": "blank"}, "i\u0064": null}}""", "filter.id")]
    [InlineData("rows?dryRun=true", """{"id": 9, "id": 8}""", "id")]
    public async Task A_member_given_twice_is_refused(string route, string body, string path) =>
        (await Server.PostAsync(TestServer.PathOf("visits", route), body)).AssertInvalid(path, "twice");

    [Theory]
    [InlineData("rows?search=%ED%A0%80", "search")]
    [InlineData("rows?search=Orl%E9ans", "search")]
    [InlineData("rows/%ED%A0%80", "key")]
    public async Task An_escape_that_is_not_UTF8_is_refused(string route, string path) =>
        (await Server.GetAsync(TestServer.PathOf("visits", route))).AssertInvalid(path, "UTF-8");

    [Fact]
    public async Task A_cell_may_hold_more_than_a_filter_may() => Assert.Equal(
        70_000, (await TryAsync("doc", new { value = new int[70_000] }))["doc"].GetProperty("value").Deserialize<int[]>()!.Length);

    private Task<Reply> TryAsync(string field, object value) =>
        Server.PatchAsync("visits", 3, new Dictionary<string, object> { [field] = value }, "?dryRun=true");
}
