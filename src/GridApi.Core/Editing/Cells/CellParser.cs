using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using NodaTime;

namespace GridApi.Core.Editing.Cells;

/// <summary>Reads a value that is to be stored, in the form that rows show it. What the column would round or cut is refused.</summary>
internal static class CellParser
{
    /// <summary>PostgreSQL counts a value's four-byte header in the modifiers of text and numeric types.</summary>
    public const int ModifierOffset = 4;

    private const int MostNameBytes = 63;
    private const int MostDimensions = 6;

    private static readonly JsonSerializerOptions AsWritten =
        new() { MaxDepth = 1000, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static Literal Parse(Sent sent, DataType type, DateTimeZone zone) => new(Text(sent, type, zone), type, sent.Place);

    /// <summary>As PostgreSQL counts: an emoji is one character.</summary>
    public static int LengthOf(string text) => text.EnumerateRunes().Count();

    private static string Text(Sent sent, DataType type, DateTimeZone zone) => type.Kind switch
    {
        FieldType.Text => Characters(sent, type),
        FieldType.Integer => NumberCell.Integer(sent, type),
        FieldType.Decimal => NumberCell.Decimal(sent, type),
        FieldType.Float => NumberCell.Float(sent, type),
        FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz => MomentCell.Moment(sent, type, zone),
        FieldType.Range when type.Element is { Kind: FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz } bound =>
            MomentCell.Range(sent, bound, zone),
        FieldType.Time => MomentCell.WithinPrecision(Scalar(sent, type, zone), sent, type.Modifier),
        FieldType.Json => JsonSerializer.Serialize(sent.Json, AsWritten),
        FieldType.Geometry => ShapeCell.Read(sent, type),
        FieldType.Array => List(sent, type.Element!, zone, 1),
        _ when type.Is("interval") || type.Is("timetz") => MomentCell.WithinPrecision(Scalar(sent, type, zone), sent, DataType.NoModifier),
        _ when type.Is("char") && !IsOneByte(sent.AsScalarText()) => throw sent.Expected("one ASCII character"),
        _ => Scalar(sent, type, zone),
    };

    // PostgreSQL shows a byte past ASCII in octal.
    private static bool IsOneByte(string text) =>
        text is "" or [< '\x80'] or ['\\', >= '0' and <= '3', >= '0' and <= '7', >= '0' and <= '7'];

    private static string Scalar(Sent sent, DataType type, DateTimeZone zone) => ((Literal)ValueParser.Parse(sent, type, zone)).Text;

    private static string Characters(Sent sent, DataType type)
    {
        // Spaces at the end of a char(n) are its padding. Those of a varchar(n) are part of the text.
        var text = type.Is("bpchar") ? sent.AsScalarText().TrimEnd(' ') : sent.AsScalarText();
        var most = type.Modifier - ModifierOffset;
        return most >= 0 && LengthOf(text) > most ? throw sent.Invalid(FormattableString.Invariant($"Use at most {most} characters."))
            : type.Is("name") && Encoding.UTF8.GetByteCount(text) > MostNameBytes
                ? throw sent.Invalid($"Use at most {MostNameBytes} bytes.")
            : text;
    }

    private static string List(Sent sent, DataType element, DateTimeZone zone, int dimension)
    {
        var holdsLists = element.Kind is FieldType.Json or FieldType.Array;
        var items = sent.Items().Select(item =>
            item.IsNull ? "NULL"
            : item.IsArray && !holdsLists && dimension < MostDimensions ? List(item, element, zone, dimension + 1)
            : Quote(Text(item, element, zone)));
        return $"{{{string.Join(element.Delimiter, items)}}}";
    }

    private static string Quote(string item) =>
        $"\"{item.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";
}
