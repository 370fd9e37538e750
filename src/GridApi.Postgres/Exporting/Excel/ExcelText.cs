using System.Text;
using System.Text.RegularExpressions;

namespace GridApi.Postgres.Exporting.Excel;

/// <summary>Fits text to what a workbook can hold.</summary>
internal static partial class ExcelText
{
    private const int CellLength = 32_767;
    private const int ControlPictures = 0x2400;

    // Excel allows 31 characters in a sheet's name. The rest are left for the sheet's number.
    private const int NameLength = 24;

    // Decodes only the start of a long text. No UTF-16 unit takes more than three bytes, so that start is still too long for a cell,
    // and is cut again before any character that was split here.
    public static string Cell(ReadOnlySpan<byte> text) => Cell(Encoding.UTF8.GetString(text[..Math.Min(text.Length, 4 * CellLength)]));

    public static string Cell(string text) => EscapeStart().Replace(AsDisplayed(text), "_x005F_");

    /// <summary>What a reader of the workbook gets for the text.</summary>
    public static string AsDisplayed(string text)
    {
        var legal = NotInXml().Replace(text, match => match.ValueSpan switch
        {
            ['\r', ..] => "\n",
            [< ' ' and var control] => ((char)(ControlPictures + control)).ToString(),
            _ => "\uFFFD",
        });
        return legal.Length > CellLength ? Cut(legal, CellLength - 1) + "…" : legal;
    }

    public static string SheetName(string grid)
    {
        var name = Cut(NotInNames().Replace(grid, " "), NameLength).Trim().Trim('\'', ' ');
        return name.Length == 0 || name.Equals("History", StringComparison.OrdinalIgnoreCase) ? $"{name} rows".Trim() : name;
    }

    private static string Cut(string text, int length) =>
        text.Length <= length ? text : text[..(char.IsHighSurrogate(text[length - 1]) ? length - 1 : length)];

    // Excel has an escape for these, but many other readers would show it as it is.
    [GeneratedRegex(@"\r\n|[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]")]
    private static partial Regex NotInXml();

    // Excel would read _x0041_ as the letter A.
    [GeneratedRegex("_(?=[xX][0-9A-Fa-f]{4}_)")]
    private static partial Regex EscapeStart();

    [GeneratedRegex(@"[\[\]:*?/\\\p{Cc}\uFFFE\uFFFF]|_(?=[xX][0-9A-Fa-f]{4})")]
    private static partial Regex NotInNames();
}
