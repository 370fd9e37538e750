using System.Text.RegularExpressions;
using GridApi.Core.Editing.Cells;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using NodaTime;

namespace GridApi.Core.Settings;

/// <summary>Reads a field's <c>validate</c>.</summary>
internal static class RulesReader
{
    // This engine takes time in proportion to the text, whatever the pattern.
    private const RegexOptions Linear = RegexOptions.NonBacktracking | RegexOptions.CultureInvariant;

    public static CellRules Read(Sent sent, Field field)
    {
        if (sent.IsNull)
        {
            return new();
        }

        sent.AllowOnly("required", "min", "max", "maxLength", "pattern");
        var rules = new CellRules
        {
            IsRequired = sent["required"].OptionalBoolean() ?? false,
            Min = ReadBound(sent["min"], field.Type),
            Max = ReadBound(sent["max"], field.Type),
            MaxLength = ReadLength(sent["maxLength"], field.Type),
            Pattern = ReadPattern(sent["pattern"], field.Type),
        };
        return rules is { Min: { } min, Max: { } max } && CellOrder.Compare(min.Value, max.Value) is not <= 0
            ? throw sent["max"].Invalid("This is below 'min', so no value would do. Swap them.")
            : rules;
    }

    private static RuleBound? ReadBound(Sent sent, DataType type) => sent.IsNull ? null : type.Kind switch
    {
        FieldType.Integer or FieldType.Decimal or FieldType.Float => new(sent, NumberParser.Decimal(sent)),
        FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz => new(sent, CellParser.Parse(sent, type, DateTimeZone.Utc)),
        _ => throw Misplaced(sent, type, "numbers, dates and timestamps"),
    };

    private static int? ReadLength(Sent sent, DataType type) =>
        sent.IsNull ? null
        : type.Kind is not (FieldType.Text or FieldType.Array) ? throw Misplaced(sent, type, "text and arrays")
        : sent.AsInteger() is >= 0 and <= int.MaxValue and var length ? (int)length
        : throw sent.Expected("a whole number, from 0 up");

    private static RulePattern? ReadPattern(Sent sent, DataType type)
    {
        if (sent.IsNull)
        {
            return null;
        }

        var pattern = type.Kind is FieldType.Text ? sent.AsString() : throw Misplaced(sent, type, "text");
        try
        {
            // By itself first, since a stray parenthesis would pair up with one of ours.
            _ = new Regex(pattern, Linear);
            return new(pattern, new($@"\A(?:{pattern})\z", Linear));
        }
        catch (RegexParseException fault)
        {
            throw sent.Invalid($"This is not a regular expression ({fault.Error}, near character {fault.Offset}). Correct it.");
        }
        catch (NotSupportedException)
        {
            throw sent.Invalid("This pattern cannot be matched in linear time. Remove lookarounds, backreferences and huge counts.");
        }
    }

    private static Errors.RequestException Misplaced(Sent sent, DataType type, string suited) =>
        sent.Invalid($"This rule is for {suited}, and the field is a {type.Name}. Remove it.");
}
