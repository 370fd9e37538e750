using GridApi.Core.Errors;

namespace GridApi.Postgres.Importing.Files;

/// <summary>The header of a CSV file or a sheet, which puts each later row's cells in the order of the import's fields.</summary>
internal sealed class TableHeader
{
    /// <summary>How far down the header may be, below a title and notes.</summary>
    public const int MaxLine = 50;

    private const int Unnamed = -2;

    private readonly FileReading reading;
    private readonly int[] positions;
    private readonly int width;

    public TableHeader(IReadOnlyList<string> names, int line, FileReading reading)
    {
        this.reading = reading;
        positions = new int[names.Count];
        for (var index = 0; index < names.Count && reading.ShouldContinue(); index++)
        {
            positions[index] = string.IsNullOrWhiteSpace(names[index]) ? Unnamed : PositionOf(names[index], index, line);
        }

        reading.Errors.ThrowIfAny();
        width = reading.Columns.Fields.Count;
        NamedColumns = Array.FindLastIndex(positions, position => position != Unnamed) + 1;
    }

    /// <summary>The number of columns up to the last one with a name.</summary>
    public int NamedColumns { get; }

    /// <summary>How many different fields some cells name. Of a file's first rows, the header is the first that names the most.</summary>
    public static int Score(IEnumerable<string> cells, ImportColumns columns) => cells.Distinct().Count(columns.Knows);

    /// <summary>Warns of the rows above the header that are too full to be a title.</summary>
    public static void WarnOfRowsAbove(IEnumerable<IEnumerable<string>> rows, ImportColumns columns)
    {
        foreach (var (index, _) in rows.Index().Where(row => row.Item.Count(cell => !string.IsNullOrWhiteSpace(cell)) > 2))
        {
            columns.Warn(FormattableString.Invariant($"Line {index + 1} was skipped, since it is above the header."));
        }
    }

    public static RequestException Missing() => ImportErrors.Unreadable(1, "The file is empty. Its first row must name the fields.");

    /// <summary>The row, or null if it is empty or has an error.</summary>
    public FileRow? ToRow(List<FileCell> cells, int line)
    {
        if (cells.TrueForAll(cell => cell.IsBlank))
        {
            return null;
        }

        var ordered = new FileCell[width];
        for (var index = 0; index < cells.Count; index++)
        {
            var position = index < positions.Length ? positions[index] : Unnamed;
            if (position >= 0)
            {
                ordered[position] = cells[index];
            }
            else if (position == Unnamed && !cells[index].IsBlank)
            {
                return Reject(
                    line, $"Column {index + 1} has a value but no header. Name the column, or quote a cell that holds the delimiter.");
            }
        }

        return cells.Count < NamedColumns
            ? Reject(line, $"This line ends after {cells.Count} of the header's {NamedColumns} columns. Complete or remove it.")
            : new(new(line), ordered);
    }

    private FileRow? Reject(int line, FormattableString message)
    {
        reading.Errors.Add(new(line), ImportErrors.PathOf(line), FormattableString.Invariant(message));
        return null;
    }

    private int PositionOf(string name, int index, int line)
    {
        try
        {
            var position = reading.Columns.PositionOf(name, line);
            if (position >= 0 && Array.IndexOf(positions, position, 0, index) >= 0)
            {
                reading.Errors.Add(
                    new(line), ImportErrors.PathOf(line)[name.Trim()], "An earlier column is for the same field. Remove one.");
            }

            return position;
        }
        catch (RequestException error)
        {
            reading.Errors.Add(new(line), error);
            return ImportColumns.Skipped;
        }
    }
}
