using System.Text;
using GridApi.Postgres.Importing.Cells;
using nietras.SeparatedValues;

namespace GridApi.Postgres.Importing.Files;

/// <summary>
/// Reads delimited text. The header and the delimiter are found together: they are the line and the character that give the most
/// field names. Quotes are removed here rather than by the parser, since <c>""</c> is the empty text and nothing at all is null.
/// </summary>
internal static class CsvRows
{
    private const string Delimiters = ",;\t|";
    private const int SampleChars = 256 * 1024;
    private const int MaxColumns = 16_384;

    public static IEnumerable<FileRow> Read(ImportFile file, FileReading reading)
    {
        var encoding = TextEncodings.Detect(file, reading.Columns);
        var start = file.Content.Position;
        StreamReader Open()
        {
            file.Content.Position = start;
            return new(file.Content, encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 64 * 1024, leaveOpen: true);
        }

        var (titleLines, delimiter) = FindHeader(Open, reading.Columns);
        reading.SuggestsDecimalComma = delimiter != ',';
        using var text = Open();
        for (var skipped = 0; skipped < titleLines; skipped++)
        {
            text.ReadLine();
        }

        using var csv = WithReadErrors(titleLines + 1, () =>
            Sep.New(delimiter).Reader(options => options with { HasHeader = false, DisableColCountCheck = true }).From(text));
        TableHeader? header = null;
        var cells = new List<FileCell>();
        var line = titleLines + 1;
        var isSpaced = false;
        var hasQuotedHeader = false;
        Func<int> readNext = () => ReadCells(csv, cells, line, isSpaced);
        while (reading.ShouldContinue() && WithReadErrors(line, readNext) is > 0 and var lines)
        {
            if (header is null)
            {
                // Where the header has a space after each delimiter, that space is no part of a cell.
                isSpaced = cells.Count > 1 && cells.Skip(1).All(cell => cell.Text.StartsWith(' '));
                hasQuotedHeader = IsAllQuoted(csv);
                header = new([.. cells.Select(cell => CellNormalizer.WithoutFormulaGuard(cell.Text))], line, reading);
            }
            else if (header.ToRow(cells, line) is { } row)
            {
                yield return hasQuotedHeader && IsAllQuoted(csv) ? WithEmptyAsNull(row, reading.Columns) : row;
            }

            line += lines;
        }
    }

    private static bool IsAllQuoted(SepReader csv)
    {
        var row = csv.Current;
        for (var index = 0; index < row.ColCount; index++)
        {
            if (row[index].Span.TrimStart(' ') is not ['"', ..])
            {
                return false;
            }
        }

        return true;
    }

    // A program that quotes every cell has no other way to write a null.
    private static FileRow WithEmptyAsNull(FileRow row, ImportColumns columns) => row with
    {
        Cells = [.. row.Cells.Zip(columns.Fields, (cell, field) => cell.Text is "" && field.IsNullable ? FileCell.Blank : cell)],
    };

    private static (int TitleLines, char Delimiter) FindHeader(Func<StreamReader> open, ImportColumns columns)
    {
        using var text = open();
        var sample = new char[SampleChars];
        var length = WithReadErrors(1, () => text.ReadBlock(sample));
        var lines = new string(sample, 0, length).Split(["\r\n", "\n", "\r"], TableHeader.MaxLine + 1, default);
        var candidates =
            from line in lines.Take(TableHeader.MaxLine).Index()
            where !string.IsNullOrWhiteSpace(line.Item)
            from delimiter in Delimiters
            let cells = line.Item.Split(delimiter)
            let names = cells.Select(cell => CellNormalizer.WithoutFormulaGuard(cell.Trim().Trim('"')))
            orderby TableHeader.Score(names, columns) descending, line.Index, cells.Length descending
            select (line.Index, delimiter);
        if (candidates.Take(1).ToList() is not [var found])
        {
            throw TableHeader.Missing();
        }

        TableHeader.WarnOfRowsAbove(lines.Take(found.Index).Select(line => line.Split(found.delimiter)), columns);
        return found;
    }

    /// <summary>Reads the next row's cells, and gives the number of its lines. That is 0 at the end of the file.</summary>
    private static int ReadCells(SepReader csv, List<FileCell> cells, int line, bool isSpaced)
    {
        if (!csv.MoveNext())
        {
            return 0;
        }

        var row = csv.Current;
        if (row.ColCount > MaxColumns)
        {
            throw ImportErrors.Unreadable(line, "This line has more cells than a spreadsheet can. Check its delimiter.");
        }

        cells.Clear();
        for (var index = 0; index < row.ColCount; index++)
        {
            var raw = row[index].Span;
            cells.Add(ToCell(isSpaced && index > 0 && raw is [' ', ..] ? raw[1..] : raw, csv.Spec.Sep.Separator, line));
        }

        return Math.Max(row.LineNumberToExcl - row.LineNumberFrom, 1);
    }

    private static FileCell ToCell(ReadOnlySpan<char> raw, char delimiter, int line)
    {
        if (!raw.Contains('"'))
        {
            return raw.IsEmpty ? FileCell.Blank : new(CellKind.Text, raw.ToString());
        }

        if (raw.Trim(' ') is ['"', .. var inner, '"'] && inner.Count('"') == 2 * inner.Count("\"\""))
        {
            return new(CellKind.Text, inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal));
        }

        // After a stray quote the parser takes delimiters and line breaks for text, and so would join cells or rows.
        if (raw.ContainsAny(delimiter, '\r', '\n') || raw[0] == '"')
        {
            throw ImportErrors.Unreadable(line, "A quote here is not closed. Put the cell in quotes, and double each quote inside it.");
        }

        return new(CellKind.Text, raw.ToString());
    }

    private static T WithReadErrors<T>(int line, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (DecoderFallbackException)
        {
            throw ImportErrors.Unreadable(line, "The text from here on does not fit the file's encoding. Save it as UTF-8.");
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException)
        {
            throw ImportErrors.Unreadable(line, "This row is too long to read. Check that each of its quotes is closed.");
        }
    }
}
