using CsCheck;
using GridApi.Core.Editing.Cells;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Postgres.Importing.Cells;
using GridApi.Tests.Harness;
using GridApi.Tests.Properties;
using NodaTime;

namespace GridApi.Tests.Bulk;

/// <summary>An import's shortcut for plain cells must store what a single edit would, and take nothing that one refuses.</summary>
public sealed class PlainCellTests
{
    private static readonly Gen<string> Numbers =
        Gen.OneOf("0", "1", "9", "25", "999", "32768", ".", "-").Array[1, 5].Select(parts => string.Concat(parts));

    private static readonly Gen<string> Times = Gen.Select(
        Gen.OneOf("2024-02-29", "2023-02-29", "0000-01-01", "0001-01-01", "2024-13-01", "9999-12-31"),
        Gen.OneOf("", "T00:00:00", " 23:59:59", "T24:00:00", "T10:00:60", "T10:00:00.5", "T10:00:00.1234567"),
        Gen.OneOf("", "Z", "+02", "-05:30", "+19"),
        (day, time, offset) => day + time + offset);

    [Fact]
    public async Task A_plain_cell_is_what_the_parser_gives()
    {
        DataType[] types =
        [
            new(FieldType.Integer, "int2"), new(FieldType.Integer, "int4"), DataType.Int8, DataType.Numeric,
            DataType.Numeric with { Modifier = (5 << 16) + 2 + CellParser.ModifierOffset },
            new(FieldType.Float, "float4"), new(FieldType.Float, "float8"), new(FieldType.Date, "date"),
            new(FieldType.Timestamp, "timestamp"), new(FieldType.Timestamptz, "timestamptz"),
        ];
        await using var database = await TestDatabase.CreateBareAsync();
        foreach (var type in types)
        {
            var cells = (
                from text in (type.IsNumber ? Numbers : Times).Seeded(1, 1000)
                from zone in new[] { DateTimeZone.Utc, DateTimeZoneProviders.Tzdb["Asia/Kolkata"] }
                let plain = PlainCell.TryRead(text, type, zone)
                where plain is not null
                select (Plain: plain, Parsed: CellParser.Parse(InputValue.Of(text, InputPath.Root), type, zone).Text)).ToList();
            Assert.NotEmpty(cells);
            Assert.Empty(await database.ListAsync<string>(
                $"select plain from unnest($1, $2) as cells (plain, parsed) where plain::{type.Name} <> parsed::{type.Name}",
                cells.ConvertAll(cell => cell.Plain),
                cells.ConvertAll(cell => cell.Parsed)));
        }
    }
}
