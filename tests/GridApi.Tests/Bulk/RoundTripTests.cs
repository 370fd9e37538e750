using CsCheck;
using GridApi.Tests.Exporting;
using GridApi.Tests.Harness;
using GridApi.Tests.Properties;
using GridApi.Tests.Schemas;

namespace GridApi.Tests.Bulk;

/// <summary>A file that was exported imports back with no row changed, for every type and format.</summary>
public sealed class RoundTripTests(RoundTripTests.Tables tables) : IClassFixture<RoundTripTests.Tables>
{
    private const int RowCount = 200;
    private const string Zone = "America/New_York";

    private static readonly TypeSamples.Sample[] Samples = TypeSamples.All;

    private static readonly Gen<string> Texts = Gen.OneOf(
        "a", "é", "😀", " ", "\t", "\r", "\n", "\r\n", "\"", "'", ",", ";", "=", "-", "@", "\\", "\u0001", "_x0041_", "007", "1.234", "null")
        .Array[0, 4].Select(parts => string.Concat(parts));

    public static TheoryData<string, int> Cases => new() { { "csv", 1 }, { "xlsx", 2 }, { "geojson", 3 }, { "ndjson", 4 } };

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task An_upsert_of_an_export_changes_nothing(string format, int seed)
    {
        await FillAsync(seed);
        var file = await Download.OfAsync(tables.Server, "wide", new { format, timeZone = Zone });
        var reply = await tables.Server.ImportAsync("wide", file.Bytes, $"?mode=upsert&timeZone={Zone}", format);
        Assert.True(reply.Status == 200, reply.Text);
        Assert.Equal((0, 0, RowCount), reply.Counts());
        Assert.False(reply.Body.TryGetProperty("warnings", out _), reply.Text);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Each_type_s_value_is_stored_from_an_export_as_a_new_row_and_as_a_change(string format, int seed)
    {
        var columns = string.Join(", ", Samples.Select((_, at) => $"c{at}"));
        var values = string.Join(", ", Samples.Select(sample => $"(select v from {TableOf(sample)} where id = 2)"));
        await tables.Database.ExecuteAsync($"truncate wide; insert into wide (id, {columns}) values ({seed}, {values})");
        var expected = (await Download.OfAsync(tables.Server, "wide", new { format = "ndjson" })).Text;
        var file = await Download.OfAsync(tables.Server, "wide", new { format, timeZone = Zone });

        // A workbook keeps milliseconds.
        expected = format == "xlsx" ? expected.Replace(":00.123456", ":00.123", StringComparison.Ordinal) : expected;
        foreach (var (sql, counts) in new[] { ("truncate wide", (1, 0, 0)), ($"truncate wide; insert into wide values ({seed})", (0, 1, 0)) })
        {
            await tables.Database.ExecuteAsync(sql);
            var reply = await tables.Server.ImportAsync("wide", file.Bytes, $"?mode=upsert&timeZone={Zone}", format);
            Assert.True(reply.Status == 200, reply.Text);
            Assert.Equal(counts, reply.Counts());
            var actual = (await Download.OfAsync(tables.Server, "wide", new { format = "ndjson" })).Text;
            Json.AssertEqual(expected, Json.Parse(actual));
        }
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("xlsx")]
    public async Task A_key_keeps_its_microseconds(string format)
    {
        var file = await Download.OfAsync(tables.Server, "readings", new { format, timeZone = Zone });
        Assert.Equal((0, 0, 3), (await tables.Server.ImportAsync("readings", file.Bytes, $"?mode=upsert&timeZone={Zone}", format)).Counts());
    }

    private static string TableOf(TypeSamples.Sample sample) => $"\"{TypeSamples.GridOf(sample.Type).Replace("\"", "\"\"")}\"";

    /// <summary>Each row takes one of every type's samples, and random values where a format has most to lose.</summary>
    private async Task FillAsync(int seed)
    {
        var picks = Gen.Int[1, 4].Array[RowCount * Samples.Length].Seeded(seed, 1).Single();
        var cells = Samples.Select((sample, at) => $"(select v from {TableOf(sample)} where id = $1[(i - 1) * {Samples.Length} + {at + 1}])");
        await tables.Database.ExecuteAsync("truncate wide");
        await tables.Database.ExecuteAsync(
            $"""
            insert into wide select i, ST_Transform(ST_Buffer(ST_Point(i % 90, i % 60, 4326), 0.5, 1), 3857), $2[i], $3[i], $4[i] / 1000.0,
                timestamptz '2024-11-03 04:00Z' + $4[i] % 20000000000 * interval '1 microsecond',
                time '12:00' + $4[i] % 40000000000 * interval '1 microsecond', to_jsonb($2[i]), array[$2[i], null], {string.Join(", ", cells)}
            from generate_series(1, {RowCount}) i
            """,
            picks,
            Texts.Seeded(seed, RowCount).ToArray(),
            Gen.Double.Seeded(seed, RowCount).ToArray(),
            Gen.Long.Seeded(seed, RowCount).ToArray());
    }

    public sealed class Tables() : ServedDatabase(
        TypeSamples.Sql + $"""
            create table wide (
                id int primary key, shape geometry(polygon, 3857), body text, float float8, amount numeric, at timestamptz, clock time,
                doc jsonb, list text[], {string.Join(", ", TypeSamples.All.Select((sample, at) => $"c{at} {sample.Type}"))});
            create table readings (at timestamptz primary key, value int);
            insert into readings values ('2024-05-01 10:00:00.123456Z', 1), ('2024-11-03 05:30Z', 2), ('2024-11-03 06:30Z', 3);
            """,
        """{"grids": {"wide": {"editable": true}, "readings": {"editable": true}}}""");
}
