using System.Text.Json;
using System.Text.RegularExpressions;
using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;

namespace GridApi.Core.Dialects.Text;

/// <summary>Reads what follows an operator, as the canonical value that says the same.</summary>
internal sealed partial class TextValues(TextScanner text, DialectContext? context, Limits limits)
{
    private const string Any = "a value, such as 'text', 12, true or @today";

    private int listed;

    public Sent Read(FieldName field, Op op)
    {
        var place = text.Here;
        if (!op.TakesValue())
        {
            return new(default, place);
        }

        var value = text.Next is '(' or '[' ? Sent.Of(ReadList(ReadOne), place)
            : op.Positive() is Op.Between ? ReadBounds()
            : new(ReadOne(), place);
        return op.IsPattern() || !Variables.IsSpelled(value) ? value
            : context is not null ? Variables.FromSpelling(value, context.Find(field))
            : throw value.Invalid("Only a grid can tell whether this is text or a variable. Write @name, or the condition as JSON.");
    }

    private Sent ReadBounds()
    {
        var place = text.Here;
        var low = ReadOne();
        return text.Take(Dash()) is not null || text.TakeWords("AND") ? Sent.Of(new[] { low, ReadOne() }, place)
            : low.ValueKind is JsonValueKind.Object ? new(low, place)
            : throw text.Expected("a second bound, as in BT 20 - 40 or BETWEEN 20 AND 40");
    }

    private List<JsonElement> ReadList(Func<JsonElement> readItem)
    {
        var closer = text.Next == '(' ? ')' : ']';
        text.Take(text.Next);
        var items = new List<JsonElement>();
        while (!text.Take(closer))
        {
            if (items.Count > 0 && !text.Take(','))
            {
                throw text.Expected($"a comma or {closer}");
            }

            // Pairs of bounds are no lists to the limit, and a condition has at most one.
            if (++listed > limits.ListValues + (2L * limits.Nodes))
            {
                throw RequestException.Limit(
                    text.Here, $"There are too many values in lists: the limit 'listValues' is {limits.ListValues}. Send fewer.");
            }

            items.Add(readItem());
        }

        return items;
    }

    private JsonElement ReadOne()
    {
        var place = text.Here;
        if (text.Next == '`')
        {
            return Of(new { field = text.TakeQuoted() });
        }

        if ((text.TakeQuoted() ?? text.Take(Moment())?.Value) is { } literal)
        {
            return Of(literal);
        }

        if (text.Take(Variable()) is { Groups: var parts })
        {
            var variable = parts["name"].Value;
            return text.Next == '(' ? Of(new { variable, args = ReadList(ReadNumber) })
                : text.Take('{') ? Of(new { variable, args = new[] { ReadBracedNumber() } })
                : Of(new { variable });
        }

        return text.TakeJsonObject()?.Json ?? TakeNumber() ?? text.TakeWord() switch
        {
            null => throw text.Expected(Any),
            var word when word.ToLowerInvariant() is ("true" or "false" or "null") and var constant => JsonElement.Parse(constant),
            var word => OtherField(new(word, place)),
        };
    }

    // A bare word is more often text whose quotes were forgotten than a misspelled field.
    private JsonElement OtherField(FieldName name)
    {
        try
        {
            context?.Find(name);
            return Of(new { field = name.Text });
        }
        catch (RequestException error) when (error.Faults is [var fault])
        {
            throw RequestException.Of(
                error.Code, [fault with { Message = $"{fault.Message} If it is text, put it in quotes: {Wording.Quote(name.Text)}." }]);
        }
    }

    private JsonElement ReadNumber() => TakeNumber() ?? throw text.Expected("a number");

    private JsonElement ReadBracedNumber() => ReadNumber() is var number && text.Take('}') ? number : throw text.Expected("}");

    // The digits are kept as they are, since a double would round them.
    private JsonElement? TakeNumber() => text.Take(Number()) is { Groups: var parts }
        ? JsonElement.Parse(
            (parts["minus"].Success ? "-" : "") + (parts["whole"].Value.TrimStart('0') is { Length: > 0 } whole ? whole : "0")
            + parts["rest"].Value)
        : null;

    private static JsonElement Of<T>(T value) => JsonSerializer.SerializeToElement(value);

    [GeneratedRegex(@"\G(\+|(?<minus>[-−–]))?(?=\.?[0-9])(?<whole>[0-9]*)(?<rest>(\.[0-9]+)?([eE][-+]?[0-9]+)?)")]
    private static partial Regex Number();

    [GeneratedRegex(@"\G([0-9]{4}-[0-9]{1,2}-[0-9]{1,2}|[0-9]{1,4}/[0-9]{1,2}/[0-9]{1,4})(T[0-9:.]+(Z|[-+][0-9]{2}:[0-9]{2})?)?")]
    private static partial Regex Moment();

    [GeneratedRegex(@"\G(@(?<name>\w+)|%(?<name>\w+)%)")]
    private static partial Regex Variable();

    [GeneratedRegex(@"\G[-−–—]")]
    private static partial Regex Dash();
}
