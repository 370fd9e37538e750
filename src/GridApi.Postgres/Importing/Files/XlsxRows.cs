using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Input;

namespace GridApi.Postgres.Importing.Files;

/// <summary>Reads the first visible sheet of a workbook that has a header. A formula gives the value that was saved with it.</summary>
internal static class XlsxRows
{
    // ExcelDataReader asks for Windows-1252 even where the file is XML.
    static XlsxRows() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static IEnumerable<FileRow> Read(ImportFile file, FileReading reading)
    {
        using var book = WithReadErrors(() => Open(file, reading.Limits));
        var (sheet, headerLine) = WithReadErrors(() => FindHeader(book, reading.Columns));
        book.Reset();
        for (var skipped = 0; skipped < sheet; skipped++)
        {
            WithReadErrors(book.NextResult);
        }

        TableHeader? header = null;
        var cells = new List<FileCell>();
        Func<bool> readNext = book.Read;
        for (var line = 1; reading.ShouldContinue() && WithReadErrors(readNext); line++)
        {
            if (line == headerLine)
            {
                header = new(TextsOf(book), line, reading);
            }
            else if (header is not null && TryReadCells(book, cells, line, reading.Errors) && header.ToRow(cells, line) is { } row)
            {
                yield return row;
            }
        }
    }

    // An entry is never unpacked past the size that it declares, so adding those up is enough.
    private static IExcelDataReader Open(ImportFile file, Limits limits)
    {
        file.Content.Position = 0;
        using (var zip = new ZipArchive(file.Content, ZipArchiveMode.Read, leaveOpen: true))
        {
            if (zip.Entries.Sum(entry => Math.Abs((double)entry.Length)) > limits.ImportBytes)
            {
                throw ImportFile.TooLarge(limits);
            }
        }

        file.Content.Position = 0;
        return ExcelReaderFactory.CreateOpenXmlReader(file.Content, new() { LeaveOpen = true });
    }

    private static (int Sheet, int Line) FindHeader(IExcelDataReader book, ImportColumns columns)
    {
        var sheets = new List<(int Index, string Name, int Line, int Score, List<List<string>> Rows)>();
        for (var index = 0; index == 0 || book.NextResult(); index++)
        {
            var rows = new List<List<string>>();
            while (book.VisibleState is null or "visible" && rows.Count < TableHeader.MaxLine && book.Read())
            {
                rows.Add(TextsOf(book));
            }

            var filled = rows.Index().Where(row => row.Item.Exists(text => !string.IsNullOrWhiteSpace(text))).ToList();
            if (filled.Count > 0)
            {
                var (at, names) = filled.MaxBy(row => TableHeader.Score(row.Item, columns));
                sheets.Add((index, book.Name, at + 1, TableHeader.Score(names, columns), rows[..at]));
            }
        }

        if (sheets.Count == 0)
        {
            throw TableHeader.Missing();
        }

        var chosen = sheets.FirstOrDefault(sheet => sheet.Score > 0, sheets[0]);
        TableHeader.WarnOfRowsAbove(chosen.Rows, columns);
        foreach (var other in sheets.Where(sheet => sheet.Index != chosen.Index))
        {
            columns.Warn($"The sheet {ErrorText.Quote(other.Name)} was skipped. Only {ErrorText.Quote(chosen.Name)} was read.");
        }

        return (chosen.Index, chosen.Line);
    }

    private static List<string> TextsOf(IExcelDataReader book) =>
        [.. Enumerable.Range(0, book.FieldCount).Select(at => ToCell(book, at).Text)];

    private static bool TryReadCells(IExcelDataReader book, List<FileCell> cells, int line, ImportErrors errors)
    {
        cells.Clear();
        for (var at = 0; at < book.FieldCount; at++)
        {
            if (book.GetCellError(at) is not null)
            {
                var message = FormattableString.Invariant($"The formula in column {at + 1} gives an error. Correct it, or clear the cell.");
                errors.Add(new(line), ImportErrors.PathOf(line), message);
                return false;
            }

            cells.Add(ToCell(book, at));
        }

        return true;
    }

    private static FileCell ToCell(IExcelDataReader book, int at) => book.GetValue(at) switch
    {
        null or "" => FileCell.Blank,
        bool flag => new(CellKind.Text, flag ? "true" : "false"),
        double number => ToNumber(number, book.GetNumberFormatString(at, CultureInfo.InvariantCulture)),
        TimeSpan span => new(CellKind.Clock, FormattableString.Invariant(
            $"{(span < TimeSpan.Zero ? "-" : "")}{(long)span.Duration().TotalHours:00}:{span:mm\\:ss\\.fff}")),

        // A cell with a time alone is on Excel's day zero.
        DateTime { Year: 1899 } time => new(CellKind.Clock, time.ToString("HH:mm:ss.fff", CultureInfo.InvariantCulture)),
        DateTime { TimeOfDay.Ticks: 0 } day => new(CellKind.Clock, day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)),
        DateTime time => new(CellKind.Clock, time.ToString("yyyy-MM-ddTHH:mm:ss.fff", CultureInfo.InvariantCulture)),
        var other => new(CellKind.Text, Convert.ToString(other, CultureInfo.InvariantCulture)!),
    };

    // A format such as 00000 is how a spreadsheet keeps the leading zeros of a postcode.
    private static FileCell ToNumber(double number, string? format)
    {
        var isPadded = format is ['0', '0', ..] && !format.AsSpan().ContainsAnyExcept('0') && double.IsInteger(number);
        return new(CellKind.Number, number.ToString(isPadded ? format : "R", CultureInfo.InvariantCulture));
    }

    // The reader reports a damaged file with exceptions of many types.
    private static T WithReadErrors<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (RequestException or OperationCanceledException or OutOfMemoryException))
        {
            throw EditErrors.At(
                ErrorCode.InvalidRow, InputPath.Root, "This cannot be read as a workbook. Save it again as .xlsx, without a password.");
        }
    }
}
