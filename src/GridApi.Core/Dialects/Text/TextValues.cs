using System.Text.Json;
using System.Text.RegularExpressions;
using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects.Text;

/// <summary>Reads the value after an operator in the text form, and returns the equivalent canonical value.</summary>
internal sealed partial class TextValues(TextScanner text, DialectContext? context)
{
    private const string ExpectedValue = "a value, such as 'text', 12, true or @today";

    public InputValue Read(FieldName field, Op op)
    {
        var path = text.Here;
        if (!op.TakesValue())
        {
            return new(default, path);
        }

        var value = ReadOperand(op, path);
        if (op.IsPattern() || !Variables.IsTextForm(value))
        {
            return value;
        }

        if (context is null)
        {
            throw value.Invalid("Only a grid can tell whether this is text or a variable. Write @name, or the condition as JSON.");
        }

        return Variables.FromTextForm(value, context.Find(field));
    }

    private InputValue ReadOperand(Op op, InputPath path)
    {
        if (text.Next is '(' or '[')
        {
            return InputValue.Of(ReadList(ReadValue, op.TakesList() ? text.ListValues : text.OtherValues), path);
        }

        if (op.Positive() is Op.Between)
        {
            return ReadBounds();
        }

        if (op is Op.Intersects or Op.Within && text.TakeJsonObject(countsWithEarlier: true) is { } area)
        {
            return area;
        }

        return new(ReadValue(), path);
    }

    private InputValue ReadBounds()
    {
        var path = text.Here;
        var low = ReadValue();
        if (text.Take(Dash()) is not null || text.TakeWords("AND"))
        {
            return InputValue.Of(new[] { low, ReadValue() }, path);
        }

        // An object, such as a variable for a period, may stand for both bounds.
        if (low.ValueKind is not JsonValueKind.Object)
        {
            throw text.Expected("a second bound, as in BT 20 - 40 or BETWEEN 20 AND 40");
        }

        return new(low, path);
    }

    private List<JsonElement> ReadList(Func<JsonElement> readItem, ListValueCounter counter)
    {
        var closer = text.Next == '(' ? ')' : ']';
        text.Take(text.Next);
        if (text.CountCommas(counter.Left) is > 0 and var commas)
        {
            counter.RequireRoom(commas + 1, text.Here);
        }

        var items = new List<JsonElement>();
        while (!text.Take(closer))
        {
            if (items.Count > 0 && !text.Take(','))
            {
                throw text.Expected($"a comma or {closer}");
            }

            counter.Add(1, text.Here);
            items.Add(readItem());
        }

        return items;
    }

    private JsonElement ReadValue()
    {
        var path = text.Here;
        if (text.Next == '`')
        {
            return Of(new { field = text.TakeQuoted() });
        }

        if ((text.TakeQuoted() ?? text.Take(DateTimePattern())) is { } literal)
        {
            return Of(literal);
        }

        if (text.Take(Variable())?.Trim('@', '%') is { } variable)
        {
            if (text.Next == '(')
            {
                return Of(new { variable, args = ReadList(ReadNumber, text.OtherValues) });
            }

            return text.Take('{') ? Of(new { variable, args = new[] { ReadBracedNumber() } }) : Of(new { variable });
        }

        if ((text.TakeJsonObject(countsWithEarlier: false)?.Json ?? TakeNumber()) is { } objectOrNumber)
        {
            return objectOrNumber;
        }

        return text.TakeWord() switch
        {
            null => throw text.Expected(ExpectedValue),
            var word when word.ToLowerInvariant() is ("true" or "false" or "null") and var constant => JsonElement.Parse(constant),
            var word => OtherField(new(word, path)),
        };
    }

    // An unknown bare word is more often text without its quotes than a misspelled field, so the error suggests quotes.
    private JsonElement OtherField(FieldName name)
    {
        try
        {
            context?.Find(name);
            return Of(new { field = name.Text });
        }
        catch (RequestException error) when (error.Errors is [var validationError])
        {
            var message = $"{validationError.Message} If it is text, put it in quotes: {ErrorText.Quote(name.Text)}.";
            throw RequestException.Of(error.Code, [validationError with { Message = message }]);
        }
    }

    private JsonElement ReadNumber() => TakeNumber() ?? throw text.Expected("a number");

    private JsonElement ReadBracedNumber()
    {
        var number = ReadNumber();
        if (!text.Take('}'))
        {
            throw text.Expected("}");
        }

        return number;
    }

    // The digits are kept as they are, since a double would round them.
    private JsonElement? TakeNumber()
    {
        if (text.Take(Number()) is not { } number)
        {
            return null;
        }

        var digits = number.AsSpan().TrimStart("+-−–0");
        var minus = number[0] is '-' or '−' or '–' ? "-" : "";
        var zero = digits is [>= '1' and <= '9', ..] ? "" : "0";
        return JsonElement.Parse(string.Concat(minus, zero, digits));
    }

    private static JsonElement Of<T>(T value) => JsonSerializer.SerializeToElement(value);

    [GeneratedRegex(@"\G[-+−–]?(?=\.?[0-9])[0-9]*(\.[0-9]+)?([eE][-+]?[0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"\G([0-9]{4}-[0-9]{1,2}-[0-9]{1,2}|[0-9]{1,4}/[0-9]{1,2}/[0-9]{1,4})(T[0-9:.]+(Z|[-+][0-9]{2}:[0-9]{2})?)?")]
    private static partial Regex DateTimePattern();

    [GeneratedRegex(@"\G(@\w+|%\w+%)")]
    private static partial Regex Variable();

    [GeneratedRegex(@"\G[-−–—]")]
    private static partial Regex Dash();
}
