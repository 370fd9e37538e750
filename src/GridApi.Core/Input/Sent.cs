using System.Globalization;
using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Input.Spellings;

namespace GridApi.Core.Input;

/// <summary>A JSON value with the place where it was sent. A missing member is a value that is null.</summary>
internal readonly record struct Sent(JsonElement Json, Place Place)
{
    // A value may hold sent JSON, which is allowed to be deeper than the default.
    private static readonly JsonSerializerOptions Deep = new() { MaxDepth = 1000 };

    public JsonValueKind Kind => Json.ValueKind;

    public bool IsMissing => Kind is JsonValueKind.Undefined;

    public bool IsNull => Kind is JsonValueKind.Undefined or JsonValueKind.Null;

    public bool IsObject => Kind is JsonValueKind.Object;

    public bool IsArray => Kind is JsonValueKind.Array;

    public bool IsString => Kind is JsonValueKind.String;

    /// <summary>The member of that name, ignoring letter case and spaces around it.</summary>
    public Sent this[string name]
    {
        get
        {
            if (IsObject)
            {
                if (Json.TryGetProperty(name, out var exact))
                {
                    return new(exact, Place[name]);
                }

                foreach (var member in Json.EnumerateObject())
                {
                    if (SameName(member.Name, name))
                    {
                        return new(member.Value, Place[member.Name]);
                    }
                }
            }

            return new(default, Place[name]);
        }
    }

    /// <summary>A value that was not sent as JSON, reported at the place that it stands for.</summary>
    public static Sent Of<T>(T value, Place place) => new(JsonSerializer.SerializeToElement(value, Deep), place);

    public static bool SameName(string sent, string name) => sent.AsSpan().Trim().Equals(name, StringComparison.OrdinalIgnoreCase);

    /// <summary>A list of values that were sent elsewhere or among others. Each keeps its own place.</summary>
    public static Sent ListOf(IReadOnlyList<Sent> items, Place place) =>
        Of(items.Select(item => item.Json), place.Listing([.. items.Select(item => item.Place)]));

    /// <summary>An object of members that were sent among others. Of two with one name, the last counts.</summary>
    public static Sent ObjectOf(IEnumerable<(string Name, Sent Value)> members, Place place) =>
        Of(members.GroupBy(member => member.Name).ToDictionary(same => same.Key, same => same.Last().Value.Json), place);

    public bool Has(string name) => !this[name].IsMissing;

    public IEnumerable<(string Name, Sent Value)> Members()
    {
        var place = Place;
        return IsObject
            ? Json.EnumerateObject().Select(member => (member.Name, new Sent(member.Value, place[member.Name])))
            : throw Expected("an object");
    }

    public IEnumerable<Sent> Items()
    {
        var place = Place;
        return IsArray ? Json.EnumerateArray().Select((item, index) => new Sent(item, place[index])) : throw Expected("a list");
    }

    /// <summary>Refuses anything but an object whose members all have one of these names, once each.</summary>
    public void AllowOnly(params ReadOnlySpan<string> names)
    {
        Span<bool> seen = stackalloc bool[names.Length];
        foreach (var (name, value) in Members())
        {
            var index = 0;
            while (index < names.Length && !SameName(name, names[index]))
            {
                index++;
            }

            if (index == names.Length)
            {
                throw value.Invalid(Wording.Unknown("member", name, names.ToArray()));
            }

            if (seen[index])
            {
                throw value.Invalid($"'{names[index]}' is given twice. Give it once.");
            }

            seen[index] = true;
        }
    }

    public string AsString() => IsString ? Json.GetString()! : throw Expected("text");

    /// <summary>The text of a string, a number or a boolean.</summary>
    public string AsScalarText() => Kind switch
    {
        JsonValueKind.String => Json.GetString()!,
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => Json.GetRawText(),
        _ => throw Expected("a single value"),
    };

    public bool AsBoolean() =>
        Kind is JsonValueKind.True or JsonValueKind.False ? Json.GetBoolean()
        : (IsString || Kind is JsonValueKind.Number ? AsScalarText().Trim().ToLowerInvariant() : "") switch
        {
            "true" or "t" or "yes" or "y" or "on" or "1" => true,
            "false" or "f" or "no" or "n" or "off" or "0" => false,
            _ => throw Expected("true or false"),
        };

    public long AsInteger() =>
        Kind is JsonValueKind.Number or JsonValueKind.String
        && decimal.TryParse(NumberSpelling.Plain(this), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && decimal.IsInteger(number) && number is >= long.MinValue and <= long.MaxValue
            ? (long)number
            : throw Expected("a whole number");

    public double AsDouble() =>
        Kind is JsonValueKind.Number or JsonValueKind.String
        && double.TryParse(NumberSpelling.Plain(this), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : throw Expected("a number");

    /// <summary>One of the given words, in the spelling given here.</summary>
    public string AsChoice(string what, params ReadOnlySpan<string> choices) =>
        FindChoice(choices) ?? throw Invalid(Wording.Unknown(what, AsString(), choices.ToArray()));

    /// <summary>One of the given operator names, in the spelling given here.</summary>
    public string AsOperator(params ReadOnlySpan<string> names) =>
        FindChoice(names) ?? throw RequestException.UnknownOperator(Place, AsString(), names.ToArray());

    private string? FindChoice(ReadOnlySpan<string> choices)
    {
        var text = AsString();
        foreach (var choice in choices)
        {
            if (SameName(text, choice))
            {
                return choice;
            }
        }

        return null;
    }

    public string? OptionalString() => IsNull ? null : AsString();

    public bool? OptionalBoolean() => IsNull ? null : AsBoolean();

    public long? OptionalInteger() => IsNull ? null : AsInteger();

    public RequestException Invalid(string message) => RequestException.Invalid(Place, message);

    public RequestException Expected(string what) => Invalid(Kind switch
    {
        JsonValueKind.Undefined => $"This is missing. Give {what}.",
        JsonValueKind.Object => $"Expected {what}, but got an object.",
        JsonValueKind.Array => $"Expected {what}, but got a list.",
        JsonValueKind.String => $"Expected {what}, but got {Wording.Quote(Json.GetString()!)}.",
        _ => $"Expected {what}, but got {Wording.Shorten(Json.GetRawText())}.",
    });
}
