using GridApi.Core.Errors;

namespace GridApi.Postgres.Importing.Files;

internal enum CellKind : byte
{
    /// <summary>The row does not mention the column.</summary>
    Absent,
    Blank,

    /// <summary>Text as someone typed it, in the file's locale.</summary>
    Text,

    /// <summary>A JSON value's own text.</summary>
    Json,

    /// <summary>A spreadsheet's number, with a decimal point.</summary>
    Number,

    /// <summary>A spreadsheet's date or time, in ISO 8601 and to the millisecond.</summary>
    Clock,
}

internal readonly record struct FileCell(CellKind Kind, string Text = "")
{
    public static readonly FileCell Blank = new(CellKind.Blank);

    public bool IsBlank => Kind is CellKind.Absent or CellKind.Blank || string.IsNullOrWhiteSpace(Text);
}

/// <summary>Where a row starts: its line or row as an editor shows it, and in GeoJSON its number among the features.</summary>
internal readonly record struct RowLocation(int Line, int? Feature = null)
{
    public InputPath Path => ImportErrors.PathOf(Line);
}

/// <summary>One row of a file. Its cells are in the order of <see cref="ImportColumns.Fields"/>, and may end before those do.</summary>
internal sealed record FileRow(RowLocation Location, FileCell[] Cells)
{
    public FileCell this[int position] => position < Cells.Length ? Cells[position] : default;
}
