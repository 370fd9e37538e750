using System.Globalization;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Postgres.Importing.Files;

namespace GridApi.Postgres.Importing.Cells;

/// <summary>Converts a file's cell to the value that a JSON request would have for its field.</summary>
internal sealed class CellNormalizer(ImportFormat format, LocaleNormalizer locale, Limits limits)
{
    // A spreadsheet shows 15 digits, and the rest are the noise of binary arithmetic.
    private const string SpreadsheetDigits = "G15";

    /// <summary>Removes the apostrophe that keeps a spreadsheet from running a CSV cell as a formula.</summary>
    public static string WithoutFormulaGuard(string text) =>
        text is ['\'', '=' or '+' or '-' or '@' or '\t' or '\r', ..] ? text[1..] : text;

    /// <summary>The cell as Blank, as Json, or as Text that no longer depends on the file's format or locale.</summary>
    public FileCell Normalize(FileCell cell, Field field, RowLocation location)
    {
        var type = field.Type;
        var isStructured = type.Kind is FieldType.Json or FieldType.Array or FieldType.Geometry;
        return cell.Kind switch
        {
            CellKind.Json when !isStructured && cell.Text is ['"', .. var inner, '"'] && !inner.Contains('\\') =>
                FromText(inner, field, location),
            CellKind.Json when type.IsNumber && cell.Text is ['-' or (>= '0' and <= '9'), ..] => cell with { Kind = CellKind.Text },
            CellKind.Json or CellKind.Blank => cell,
            CellKind.Number => new(isStructured ? CellKind.Json : CellKind.Text, FromNumber(cell.Text, type)),
            CellKind.Clock => new(CellKind.Text, cell.Text.EndsWith(".000", StringComparison.Ordinal) ? cell.Text[..^4] : cell.Text),
            _ when isStructured => cell.IsBlank ? FileCell.Blank : new(CellKind.Json, Unguarded(cell.Text)),
            _ => FromText(Unguarded(cell.Text), field, location),
        };
    }

    /// <summary>A normalized cell as a value at its path.</summary>
    public InputValue ToInput(FileCell cell, InputPath path)
    {
        if (cell.Kind is CellKind.Json)
        {
            return ParseJson(cell.Text, path);
        }

        if (cell.Text.Contains('\0', StringComparison.Ordinal))
        {
            throw RequestException.Invalid(path, "Text cannot hold the NUL character. Remove it.");
        }

        return InputValue.Of(cell.Kind is CellKind.Blank ? null : cell.Text, path);
    }

    private static string FromNumber(string number, DataType type) => type.Kind is FieldType.Float || number.Length <= 15
        ? number
        : double.Parse(number, CultureInfo.InvariantCulture).ToString(SpreadsheetDigits, CultureInfo.InvariantCulture);

    private string Unguarded(string text) => format == ImportFormat.Csv ? WithoutFormulaGuard(text) : text;

    private FileCell FromText(string text, Field field, RowLocation location)
    {
        var type = field.Type;
        var isExact = type.Kind is FieldType.Text or FieldType.Other or FieldType.Binary
            || (type.Kind is FieldType.Enum && type.Labels.Contains(text));
        if (isExact)
        {
            return new(CellKind.Text, text);
        }

        text = text.Trim();
        return type switch
        {
            _ when text.Length == 0 => FileCell.Blank,
            { IsNumber: true } => new(CellKind.Text, locale.Number(text, field, location)),
            { Kind: FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz } =>
                new(CellKind.Text, locale.Date(text, field, location)),
            _ => new(CellKind.Text, text),
        };
    }

    private InputValue ParseJson(string text, InputPath path)
    {
        try
        {
            return JsonInput.Parse(text, path, limits, JsonSizeGuard.OfRow(limits));
        }
        catch (RequestException error) when (error.Code == ErrorCode.InvalidRequest
            && format != ImportFormat.Ndjson && format != ImportFormat.GeoJson)
        {
            throw RequestException.Invalid(path, $"This field takes JSON, as an export shows it. {error.Errors[0].Message}");
        }
    }
}
