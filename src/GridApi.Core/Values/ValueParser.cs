using System.Text.Json;
using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Input.Normalizing;
using GridApi.Core.Schema;
using NodaTime;

namespace GridApi.Core.Values;

/// <summary>Parses an input value for a column's type. PostgreSQL itself reads the types that are not parsed here.</summary>
internal static partial class ValueParser
{
    /// <summary>Gives a <see cref="Literal"/> or a <see cref="Period"/>.</summary>
    public static Value Parse(InputValue input, DataType type, DateTimeZone zone) => type.Kind switch
    {
        _ when type.Conversion is { } conversion => new Literal(conversion.Read(input), type, input.Path),
        FieldType.Integer => NumberParser.Integer(input, type),
        FieldType.Decimal => NumberParser.Decimal(input),
        FieldType.Float => NumberParser.Float(input, type),
        FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz => DateTimeParser.Parse(input, type, zone),
        FieldType.Json => new Literal(JsonSerializer.Serialize(input.Json, DeepJson), DataType.Jsonb, input.Path),
        _ when type.Is("timetz") => new Literal(ZonedTimeParser.Parse(input, zone), type, input.Path),
        _ => new Literal(Text(input, type), type.HasEquality ? type : DataType.Text, input.Path),
    };

    private static JsonSerializerOptions DeepJson { get; } = new() { MaxDepth = 1000 };

    private static string Text(InputValue input, DataType type)
    {
        var text = input.AsScalarText();
        return type.Kind switch
        {
            FieldType.Boolean => input.AsBoolean() ? "true" : "false",
            FieldType.Uuid => Uuid(input, text),
            FieldType.Time => Time(input),
            FieldType.Enum => Accents.FormsOf(text).FirstOrDefault(type.Labels.Contains)
                ?? throw input.Invalid(ErrorText.Unknown("value", text, type.Labels)),
            FieldType.Range when input.IsString && type.Element?.Kind is FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz =>
                DateTimeNormalizer.InRange(input, bound => DateTimeNormalizer.ToIso(bound).AsString()),
            FieldType.Binary => Bytes(input, text),

            // Before PostgreSQL 16 a malformed hstore is an internal error, which makes Npgsql empty its pool.
            _ when type.Name == "hstore" && !Hstore().IsMatch(text) => throw input.Expected("""pairs, such as "a"=>"1", "b"=>NULL"""),
            _ => text,
        };
    }

    private static string Uuid(InputValue input, string text)
    {
        if (!Guid.TryParse(text, out var id))
        {
            throw input.Expected("a UUID of 32 hexadecimal digits");
        }

        return id.ToString();
    }

    private static string Time(InputValue input)
    {
        var time = DateTimeNormalizer.TimeOfDay(input);
        if (!TimeOfDay().IsMatch(time))
        {
            throw input.Expected("a time, such as 14:30 or 14:30:15");
        }

        return time;
    }

    private static string Bytes(InputValue input, string base64)
    {
        var bytes = new byte[base64.Length];
        if (!Convert.TryFromBase64String(base64, bytes, out var length))
        {
            throw input.Expected("bytes in base64");
        }

        return @"\x" + Convert.ToHexString(bytes, 0, length);
    }

    [GeneratedRegex(@"^ *(([01]?[0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9](\.[0-9]{1,9})?)?|24:00(:00(\.0{1,9})?)?) *\z")]
    private static partial Regex TimeOfDay();

    private const string HstoreWord = """(?>"(?:[^"\\]|\\.)*"|[^\s"\\=>,]+)""";
    private const string HstorePair = HstoreWord + " *=> *" + HstoreWord;

    [GeneratedRegex($@"^ *(?:{HstorePair} *(?:, *{HstorePair} *)*)?\z", RegexOptions.Singleline)]
    private static partial Regex Hstore();
}
