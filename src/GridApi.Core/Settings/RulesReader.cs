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
    // The non-backtracking engine runs in time linear in the text, whatever the pattern.
    private const RegexOptions Linear = RegexOptions.NonBacktracking | RegexOptions.CultureInvariant;

    public static CellRules Read(InputValue input, Field field)
    {
        if (input.IsNull)
        {
            return new();
        }

        input.AllowOnly("required", "min", "max", "maxLength", "pattern");
        var rules = new CellRules
        {
            IsRequired = input["required"].OptionalBoolean() ?? false,
            Min = ReadBound(input["min"], field.Type),
            Max = ReadBound(input["max"], field.Type),
            MaxLength = ReadLength(input["maxLength"], field.Type),
            Pattern = ReadPattern(input["pattern"], field.Type),
        };
        if (rules is { Min: { } min, Max: { } max } && CellComparer.Compare(min.Value, max.Value) is not <= 0)
        {
            throw input["max"].Invalid("This is below 'min', so no value would do. Swap them.");
        }
        return rules;
    }

    private static RuleBound? ReadBound(InputValue input, DataType type) => input.IsNull ? null : type.Kind switch
    {
        FieldType.Integer or FieldType.Decimal or FieldType.Float => new(input, NumberParser.Decimal(input)),
        FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz => new(input, CellParser.Parse(input, type, DateTimeZone.Utc)),
        _ => throw Misplaced(input, type, "numbers, dates and timestamps"),
    };

    private static int? ReadLength(InputValue input, DataType type)
    {
        if (input.IsNull)
        {
            return null;
        }
        if (type.Kind is not (FieldType.Text or FieldType.Array))
        {
            throw Misplaced(input, type, "text and arrays");
        }
        var length = input.AsInteger();
        if (length is < 0 or > int.MaxValue)
        {
            throw input.Expected("a whole number, from 0 up");
        }
        return (int)length;
    }

    private static RulePattern? ReadPattern(InputValue input, DataType type)
    {
        if (input.IsNull)
        {
            return null;
        }

        if (type.Kind is not FieldType.Text)
        {
            throw Misplaced(input, type, "text");
        }
        var pattern = input.AsString();
        try
        {
            // The pattern is compiled alone first, since a stray parenthesis could pair up with one of the anchoring group's.
            _ = new Regex(pattern, Linear);
            return new(pattern, new($@"\A(?:{pattern})\z", Linear));
        }
        catch (RegexParseException error)
        {
            throw input.Invalid($"This is not a regular expression ({error.Error}, near character {error.Offset}). Correct it.");
        }
        catch (NotSupportedException)
        {
            throw input.Invalid("This pattern cannot be matched in linear time. Remove lookarounds, backreferences and huge counts.");
        }
    }

    private static Errors.RequestException Misplaced(InputValue input, DataType type, string suited) =>
        input.Invalid($"This rule is for {suited}, and the field is a {type.Name}. Remove it.");
}
