using System.Globalization;
using GridApi.Core.Schema;
using GridApi.Postgres.Exporting.Excel;
using Npgsql;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace GridApi.Postgres.Exporting.Formats;

/// <summary>An Excel workbook. Each sheet starts with a frozen header, which counts among its rows.</summary>
internal sealed class XlsxWriter(ExportRow row, int sheetRows) : ExportWriter
{
    private const int ExcelRows = 1_048_576;

    private readonly StyledCell[] cells = new StyledCell[row.Width];
    private readonly FieldType[] kinds = [.. row.Query.Fields.Select(field => field.Type.Kind)];
    private readonly bool[] isKey = [.. row.Query.Fields.Select(row.Query.Grid.Key.Contains)];
    private Spreadsheet book = null!;
    private StyleId?[] styles = [];
    private int sheets;
    private int rowsInSheet;

    public static ExportFormat Format { get; } =
        new("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", row => new XlsxWriter(row, ExcelRows));

    public override async ValueTask StartAsync()
    {
        book = await Spreadsheet.CreateNewAsync(new BufferStream(Output), new() { PreserveStringWhitespace = true });
        styles = [.. kinds.Select(ExcelValues.NumberFormatOf)
            .Select(format => format is null ? null : book.AddStyle(new() { Format = NumberFormat.Custom(format) }))];
        await StartSheetAsync();
    }

    public override async ValueTask WriteRowAsync(NpgsqlDataReader reader)
    {
        if (rowsInSheet == sheetRows)
        {
            await StartSheetAsync();
        }

        for (var ordinal = 0; ordinal < cells.Length; ordinal++)
        {
            cells[ordinal] = reader.IsDBNull(ordinal) ? new((string?)null, null) : ReadCell(reader, ordinal);
        }

        rowsInSheet++;
        await book.AddRowAsync(cells);
    }

    public override ValueTask FinishAsync() => book.FinishAsync();

    public override async ValueTask DisposeAsync()
    {
        await (book?.DisposeAsync() ?? default);
        await base.DisposeAsync();
    }

    private async ValueTask StartSheetAsync()
    {
        var options = new WorksheetOptions { FrozenRows = 1 };
        for (var ordinal = 0; ordinal < kinds.Length; ordinal++)
        {
            // Excel shows #### for a date that is wider than its column.
            var minWidth = kinds[ordinal] is FieldType.Boolean or FieldType.Integer or FieldType.Date or FieldType.Time ? 12 : 20;
            options.Column(ordinal + 1).Width = Math.Clamp(row.Query.Fields[ordinal].Name.Length + 2, minWidth, 60);
        }

        var suffix = ++sheets == 1 ? "" : string.Create(CultureInfo.InvariantCulture, $" ({sheets})");
        await book.StartWorksheetAsync(ExcelText.SheetName(row.Query.Grid.Name) + suffix, options);
        var bold = book.AddStyle(new() { Font = { Bold = true } });
        await book.AddRowAsync(row.Query.Fields.Select(field => new StyledCell(ExcelText.Cell(field.Name), bold)).ToArray());
        rowsInSheet = 1;
    }

    private StyledCell ReadCell(NpgsqlDataReader reader, int ordinal)
    {
        var kind = kinds[ordinal];
        if (kind is FieldType.Boolean)
        {
            return new(row.Raw(reader, ordinal)[0] != 0, null);
        }

        // A key must find its row again when the file is imported.
        var zone = row.Query.Query.TimeZone;
        if (styles[ordinal] is { } style
            && ExcelValues.Serial(row.Raw(reader, ordinal), kind, zone) is { } serial
            && (!isKey[ordinal] || ExcelValues.IsExact(row.Raw(reader, ordinal), kind, zone)))
        {
            return new(serial, style);
        }

        var text = row.Text(reader, ordinal, out var isNumber);
        return isNumber && ExcelValues.Number(text, kind) is { } number ? new(number, null) : new(ExcelText.Cell(text), null);
    }
}
