using System.Text.Json;
using GridApi.Tests.Harness;
using GridApi.Tests.Schemas;

namespace GridApi.Tests.Editing;

public sealed class ValueTests(ValueTests.EditableSamples samples) : IClassFixture<ValueTests.EditableSamples>
{
    private TestServer Server => samples.Server;

    [Theory]
    [MemberData(nameof(TypeSamples.AllTypes), MemberType = typeof(TypeSamples))]
    public async Task Every_type_is_written_back_in_the_form_served(string type)
    {
        var grid = TypeSamples.GridOf(type);

        // No request may hold a NUL, which the type json can.
        foreach (var served in (await Server.QueryAsync(grid)).Column("v").Where(cell => cell.GetRawText() != "\"\\u0000\""))
        {
            var text = served.GetRawText();
            Json.AssertEqual(text, (await Server.InsertAsync(grid, new { id = 9, v = served }, "?dryRun=true"))["v"]);
            Json.AssertEqual(text, (await Server.PatchAsync(grid, 4, new { v = served }, "?dryRun=true"))["v"]);
        }
    }

    [Theory]
    [MemberData(nameof(TypeSamples.AllTypes), MemberType = typeof(TypeSamples))]
    public async Task An_odd_value_is_stored_or_refused_at_its_cell(string type)
    {
        foreach (var value in new[] { "''", "'(1,\\\\'", "'é=>'", "1e99999999999", "-1", "true", "{}", "[[null], 'x']", "['(']" })
        {
            if (await Server.PatchAsync(TypeSamples.GridOf(type), 2, $"{{'v': {value}}}", "?dryRun=true") is { Status: not 200 } reply)
                reply.AssertCells("v");
        }
    }

    [Theory]
    [InlineData("small", "17.5", "32768", "'NaN'", "true", "''", "[1]", "1e999999")]
    [InlineData("price", "0.001", "10000", "'Infinity'", "1e-9")]
    [InlineData("cash", "0.001", "9.9e16", "'NaN'")]
    [InlineData("single", "16777217", "1e39", "1e-50", "0.123456789")]
    [InlineData("wide", "9007199254740993", "1e309")]
    [InlineData("word", "'abcd'", "'abc '", "{}")]
    [InlineData("letter", "'ab'", "'é'")]
    [InlineData("day", "'2024-02-30'", "'2024-05-01T10:00:00Z'", "'+9999999-01-01'", "5")]
    [InlineData("second", "'2024-05-01T10:00:00.5Z'")]
    [InlineData("instant", "'2024-05-01T10:00:00.1234567Z'", "'now'")]
    [InlineData("clock", "'10:00:00.123'", "'25:00'")]
    [InlineData("wait", "'1.5 seconds'", "'soon'", "'0.0000001 seconds'")]
    [InlineData("bits", "'01'", "'0101'", "'2'")]
    [InlineData("prices", "[0.001]", "[[1], [1, 2]]", "[1, [2]]", "1")]
    [InlineData("days", "'[2024-05-01 10:00,2024-05-02)'", "'[2024-05-02,2024-05-01)'", "'x'")]
    [InlineData("positive", "0", "null", "0.55")]
    [InlineData("pairs", "'a=>'")]
    [InlineData("doc", "1e999999")]
    [InlineData("mercator", "{'type': 'Point', 'coordinates': [0, 91]}", "{'type': 'Point', 'coordinates': [1, 2, 3]}", "'POINT(1 2)'")]
    [InlineData("mercator", "{'type': 'LineString', 'coordinates': [[1, 2], [3, 4]]}")]
    [InlineData("shape", "{'type': 'Polygon', 'coordinates': [[[0, 0], [1, 0], [1, 1], [0, 1]]]}")]
    [InlineData("shape", "{'type': 'LineString', 'coordinates': [[1, 2]]}")]
    [InlineData("shape", "{'type': 'MultiPoint', 'coordinates': [[1, 2], [3, 4, 5]]}", "{'type': 'Point'}", "{'type': 'Feature'}")]
    public async Task A_value_that_the_column_cannot_hold_is_refused(string field, params string[] values)
    {
        foreach (var value in values)
            (await Server.PatchAsync("narrow", 1, $"{{'{field}': {value}}}", "?dryRun=true")).AssertCells(field);
    }

    [Theory]
    [InlineData("small", "'1.70e1'", "17")]
    [InlineData("price", "9999.990", "9999.99")]
    [InlineData("wide", "0.10000000000000001", "0.1")]
    [InlineData("second", "'2024-05-01T12:00'", "'2024-05-01T10:00:00Z'")]
    [InlineData("day", "'2024-05-01T00:00:00-07:00'", "'2024-05-01'")]
    [InlineData("stay", "'[2024-05-01,2024-05-02T12:00Z)'", """ '[\"2024-04-30 22:00:00+00\",\"2024-05-02 12:00:00+00\")' """)]
    [InlineData(
        "shape",
        "{'type': 'Feature', 'geometry': {'type': 'Point', 'coordinates': [1, 2]}}",
        "{'type': 'Point', 'coordinates': [1, 2]}")]
    [InlineData("shape", "{'type': 'MultiPolygon', 'coordinates': [[[[0, 0, 1], [1e-7, 0, 1], [1, 1, 2], [0, 0, 1]]]]}", null)]
    [InlineData("shape", "{'type': 'GeometryCollection', 'geometries': [{'type': 'MultiPoint', 'coordinates': [[1, 2, 3]]}]}", null)]
    public async Task A_value_in_another_spelling_is_stored_exactly(string field, string value, string? served) => Json.AssertEqual(
        Writes.Quoted(served ?? value),
        (await Server.PatchAsync("narrow", 1, $"{{'{field}': {value}}}", "?dryRun=true&timeZone=Europe/Paris"))[field]);

    [Fact]
    public async Task Faults_that_only_the_database_finds_come_with_the_others() =>
        (await Server.PatchAsync("narrow", 1, "{'bits': '2', 'positive': -1, 'small': 0.5, 'wait': 'x'}"))
            .AssertCells("bits", "positive", "small", "wait");

    [Fact]
    public async Task A_shape_is_stored_in_the_reference_system_of_its_column_or_else_of_its_row()
    {
        const string Point = "{'type': 'Point', 'coordinates': [1, 0]}";

        Assert.Equal(200, (await Server.PatchAsync("narrow", 2, $"{{'mercator': {Point}, 'shape': {Point}, 'nad': {Point}}}")).Status);

        Assert.Equal(
            "SRID=3857;POINT(111319 0) SRID=3857;POINT(111319 0) SRID=4269;POINT(1 0)",
            await samples.Database.ScalarAsync<string>(
                "select concat_ws(' ', st_asewkt(mercator, 0), st_asewkt(shape, 0), st_asewkt(nad, 0)) from narrow where id = 2"));
    }

    [Fact]
    public async Task A_key_past_what_JavaScript_counts_hits_only_its_row()
    {
        Assert.Equal("9007199254740993", (await Server.PatchAsync("narrow", "9007199254740993", "{'small': 7}"))["id"].GetString());
        Assert.Equal([9007199254740993], await samples.Database.ListAsync<long>("select id from narrow where small = 7"));
    }

    public sealed class EditableSamples() : ServedDatabase(TypeSamples.Sql + Narrow, Settings())
    {
        private const string Narrow = """
            create domain positive as numeric(3, 1) not null default 1 check (value > 0);
            create table narrow (
                id int8 primary key, small int2, price numeric(6, 2), cash money, single float4, wide float8, word varchar(3),
                letter "char", day date, second timestamptz(0), instant timestamptz, clock time(2), wait interval(0), bits bit(3),
                prices numeric(6, 2)[], days daterange, stay tstzrange, positive positive, pairs hstore, doc jsonb,
                mercator geometry(Point, 3857), nad geography(Point, 4269), shape geometry);
            insert into narrow (id, shape)
                values (1, null), (2, 'SRID=3857;POINT(0 0)'), (9007199254740992, null), (9007199254740993, null);
            """;

        private static string Settings() => JsonSerializer.Serialize(new
        {
            grids = TypeSamples.All.Select(sample => TypeSamples.GridOf(sample.Type)).Append("narrow")
                .ToDictionary(name => name, _ => new { editable = true }),
        });
    }
}
