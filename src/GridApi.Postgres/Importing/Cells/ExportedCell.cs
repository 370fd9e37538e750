using System.Globalization;
using System.Text.Json;
using GridApi.Core.Editing.Cells;
using GridApi.Core.Errors;
using GridApi.Core.Schema;
using GridApi.Postgres.Exporting.Excel;
using GridApi.Postgres.Importing.Files;
using NodaTime;

namespace GridApi.Postgres.Importing.Cells;

/// <summary>
/// Decides whether a file's cell is exactly what an export in that format writes for the stored value. Formats lose some detail, such as
/// a workbook's microseconds, so a cell that nobody edited need not parse to the stored value, and must not overwrite it.
/// </summary>
internal static class ExportedCell
{
    public static bool IsCopy(FileCell cell, string storedJson, DataType type, ImportFormat format, DateTimeZone zone)
    {
        if (cell.Kind is CellKind.Json)
        {
            // A json column keeps the white space around its value.
            return storedJson.AsSpan().Trim().SequenceEqual(cell.Text)
                || (format == ImportFormat.GeoJson && type.Kind is FieldType.Geometry && IsSameShape(cell.Text, storedJson));
        }

        if (cell.Kind is CellKind.Blank)
        {
            // A spreadsheet cannot tell the empty text from null.
            var isSpreadsheet = format == ImportFormat.Csv || format == ImportFormat.Xlsx;
            return storedJson.AsSpan().Trim() is "null" || (isSpreadsheet && storedJson is "\"\"" && type.Kind is not FieldType.Json);
        }

        // Only a JSON field has a null that is shown.
        if (storedJson is "null" && type.Kind is not FieldType.Json)
        {
            return false;
        }

        var shown = storedJson is ['"', ..] && type.Kind is not FieldType.Json ? Unquote(storedJson) : storedJson;
        return cell.Kind switch
        {
            CellKind.Clock => IsSameClock(cell.Text, shown, type, zone),
            _ when cell.Text == shown => true,
            CellKind.Text when format == ImportFormat.Xlsx => cell.Text == ExcelText.AsDisplayed(shown),
            CellKind.Text => CellNormalizer.WithoutFormulaGuard(cell.Text) == shown,
            _ => false,
        };
    }

    private static string Unquote(string json) =>
        json.Contains('\\', StringComparison.Ordinal) ? JsonElement.Parse(json).GetString()! : json[1..^1];

    private static bool IsSameClock(string cell, string shown, DataType type, DateTimeZone zone)
    {
        var invariant = CultureInfo.InvariantCulture;
        if (type.Kind is FieldType.Time)
        {
            return (TimeOf(cell) - TimeOf(shown))?.Duration() <= TimeSpan.FromMilliseconds(1);
        }

        if (type.Kind is not (FieldType.Timestamp or FieldType.Timestamptz)
            || !DateTime.TryParse(cell, invariant, out var given)
            || !DateTime.TryParse(shown, invariant, DateTimeStyles.RoundtripKind, out var stored))
        {
            return false;
        }

        var offset = type.Kind is FieldType.Timestamptz ? zone.GetUtcOffset(Instant.FromDateTimeUtc(stored)).ToTimeSpan() : default;
        return (given - stored - offset).Duration() <= TimeSpan.FromMilliseconds(1);
    }

    private static TimeSpan? TimeOf(string text) => text switch
    {
        "24:00:00" or "24:00:00.000" => TimeSpan.FromDays(1),
        _ when TimeOnly.TryParse(text, CultureInfo.InvariantCulture, out var time) => time.ToTimeSpan(),
        _ => null,
    };

    private static bool IsSameShape(string cell, string stored) =>
        stored.Contains("Polygon", StringComparison.Ordinal)
        && IsSameShape(JsonElement.Parse(cell, new() { MaxDepth = 1000 }), JsonElement.Parse(stored, new() { MaxDepth = 1000 }));

    /// <summary>Whether two shapes are equal but for the direction of their rings, which GeoJSON prescribes.</summary>
    private static bool IsSameShape(JsonElement cell, JsonElement stored)
    {
        if (CellEquality.AreSameJson(new(cell, InputPath.Root), new(stored, InputPath.Root)))
        {
            return true;
        }

        if (cell.ValueKind is JsonValueKind.Object && stored.ValueKind is JsonValueKind.Object)
        {
            return stored.EnumerateObject()
                .All(member => cell.TryGetProperty(member.Name, out var inCell) && IsSameShape(inCell, member.Value));
        }

        if (cell.ValueKind is not JsonValueKind.Array || stored.ValueKind is not JsonValueKind.Array
            || cell.GetArrayLength() != stored.GetArrayLength())
        {
            return false;
        }

        var parts = stored.EnumerateArray().ToList();
        var isRing = parts[0].ValueKind is JsonValueKind.Array
            && parts[0].EnumerateArray().FirstOrDefault().ValueKind is JsonValueKind.Number
            && JsonElement.DeepEquals(parts[0], parts[^1]);
        return cell.EnumerateArray().Zip(isRing ? Enumerable.Reverse(parts) : parts, IsSameShape).All(same => same);
    }
}
