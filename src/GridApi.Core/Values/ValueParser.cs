using System.Text.Json;
using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Input.Spellings;
using GridApi.Core.Schema;
using NodaTime;

namespace GridApi.Core.Values;

/// <summary>Gives a sent value its meaning for a type. PostgreSQL itself reads the types that are not parsed here.</summary>
internal static partial class ValueParser
{
    /// <summary>Gives a <see cref="Literal"/> or a <see cref="Period"/>.</summary>
    public static Value Parse(Sent sent, DataType type, DateTimeZone zone) => type.Kind switch
    {
        _ when type.Conversion is { } conversion => new Literal(conversion.Read(sent), type, sent.Place),
        FieldType.Integer => NumberParser.Integer(sent, type),
        FieldType.Decimal => NumberParser.Decimal(sent),
        FieldType.Float => NumberParser.Float(sent, type),
        FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz => MomentParser.Parse(sent, type, zone),
        FieldType.Json => new Literal(JsonSerializer.Serialize(sent.Json, DeepJson), DataType.Jsonb, sent.Place),
        _ when type.Is("timetz") => new Literal(ZonedTimeParser.Parse(sent, zone), type, sent.Place),
        _ => new Literal(Text(sent, type), type.HasEquality ? type : DataType.Text, sent.Place),
    };

    private static JsonSerializerOptions DeepJson { get; } = new() { MaxDepth = 1000 };

    private static string Text(Sent sent, DataType type)
    {
        var text = sent.AsScalarText();
        return type.Kind switch
        {
            FieldType.Boolean => sent.AsBoolean() ? "true" : "false",
            FieldType.Uuid => Guid.TryParse(text, out var id) ? id.ToString() : throw sent.Expected("a UUID of 32 hexadecimal digits"),
            FieldType.Time => MomentSpelling.TimeOfDay(sent) is var time && TimeOfDay().IsMatch(time)
                ? time
                : throw sent.Expected("a time, such as 14:30 or 14:30:15"),
            FieldType.Enum => Accents.SpellingsOf(text).FirstOrDefault(type.Labels.Contains)
                ?? throw sent.Invalid(Wording.Unknown("value", text, type.Labels)),
            FieldType.Range when sent.IsString && type.Element?.Kind is FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz =>
                MomentSpelling.InRange(sent, bound => MomentSpelling.ToIso(bound).AsString()),
            FieldType.Binary => Bytes(sent, text),

            // Before PostgreSQL 16 a malformed hstore is an internal error, which makes Npgsql empty its pool.
            _ when type.Name == "hstore" && !Hstore().IsMatch(text) => throw sent.Expected("""pairs, such as "a"=>"1", "b"=>NULL"""),
            _ => text,
        };
    }

    private static string Bytes(Sent sent, string base64)
    {
        var bytes = new byte[base64.Length];
        return Convert.TryFromBase64String(base64, bytes, out var length)
            ? @"\x" + Convert.ToHexString(bytes, 0, length)
            : throw sent.Expected("bytes in base64");
    }

    [GeneratedRegex(@"^ *(([01]?[0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9](\.[0-9]{1,9})?)?|24:00(:00(\.0{1,9})?)?) *\z")]
    private static partial Regex TimeOfDay();

    private const string HstoreWord = """(?>"(?:[^"\\]|\\.)*"|[^\s"\\=>,]+)""";
    private const string HstorePair = HstoreWord + " *=> *" + HstoreWord;

    [GeneratedRegex($@"^ *(?:{HstorePair} *(?:, *{HstorePair} *)*)?\z", RegexOptions.Singleline)]
    private static partial Regex Hstore();
}
