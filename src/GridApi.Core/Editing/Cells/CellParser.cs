using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using NodaTime;

namespace GridApi.Core.Editing.Cells;

/// <summary>
/// Reads a value to be stored, in the format that rows show. A value that the column would round or truncate is rejected.
/// </summary>
internal static class CellParser
{
    /// <summary>PostgreSQL counts a value's four-byte header in the modifiers of text and numeric types.</summary>
    public const int ModifierOffset = 4;

    private const int MaxNameBytes = 63;
    private const int MaxDimensions = 6;

    private static readonly JsonSerializerOptions AsWritten =
        new() { MaxDepth = 1000, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static Literal Parse(InputValue input, DataType type, DateTimeZone zone) => new(Text(input, type, zone), type, input.Path);

    /// <summary>The length of a text as PostgreSQL counts it, in code points: an emoji is one character.</summary>
    public static int LengthOf(string text) => text.EnumerateRunes().Count();

    private static string Text(InputValue input, DataType type, DateTimeZone zone) => type.Kind switch
    {
        FieldType.Text => Characters(input, type),
        FieldType.Integer => NumberCell.Integer(input, type),
        FieldType.Decimal => NumberCell.Decimal(input, type),
        FieldType.Float => NumberCell.Float(input, type),
        FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz => DateTimeCell.Parse(input, type, zone),
        FieldType.Range when type.Element is { Kind: FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz } bound =>
            DateTimeCell.Range(input, bound, zone),
        FieldType.Time => DateTimeCell.WithinPrecision(Scalar(input, type, zone), input, type.Modifier),
        FieldType.Json => JsonSerializer.Serialize(input.Json, AsWritten),
        FieldType.Geometry => ShapeCell.Read(input, type),
        FieldType.Array => List(input, type.Element!, zone, 1),
        _ when type.Is("interval") || type.Is("timetz") =>
            DateTimeCell.WithinPrecision(Scalar(input, type, zone), input, DataType.NoModifier),
        _ when type.Is("char") && !IsOneByte(input.AsScalarText()) => throw input.Expected("one ASCII character"),
        _ => Scalar(input, type, zone),
    };

    // PostgreSQL shows a byte past ASCII in octal.
    private static bool IsOneByte(string text) =>
        text is "" or [< '\x80'] or ['\\', >= '0' and <= '3', >= '0' and <= '7', >= '0' and <= '7'];

    private static string Scalar(InputValue input, DataType type, DateTimeZone zone) =>
        ((Literal)ValueParser.Parse(input, type, zone)).Text;

    private static string Characters(InputValue input, DataType type)
    {
        // Spaces at the end of a char(n) are its padding. Those of a varchar(n) are part of the text.
        var text = type.Is("bpchar") ? input.AsScalarText().TrimEnd(' ') : input.AsScalarText();
        var max = type.Modifier - ModifierOffset;
        if (max >= 0 && LengthOf(text) > max)
        {
            throw input.Invalid(FormattableString.Invariant($"Use at most {max} characters."));
        }

        if (type.Is("name") && Encoding.UTF8.GetByteCount(text) > MaxNameBytes)
        {
            throw input.Invalid($"Use at most {MaxNameBytes} bytes.");
        }

        return text;
    }

    private static string List(InputValue input, DataType element, DateTimeZone zone, int dimension)
    {
        var holdsLists = element.Kind is FieldType.Json or FieldType.Array;
        var items = input.Items().Select(item => item switch
        {
            { IsNull: true } => "NULL",
            { IsArray: true } when !holdsLists && dimension < MaxDimensions => List(item, element, zone, dimension + 1),
            _ => ArrayLiteral.Quote(Text(item, element, zone)),
        });
        return $"{{{string.Join(element.Delimiter, items)}}}";
    }
}
