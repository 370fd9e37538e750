using System.Buffers;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Input.Normalizing;

namespace GridApi.Core.Input;

/// <summary>A JSON value with its path in the input. A missing member is a value for which <see cref="IsNull"/> is true.</summary>
internal readonly record struct InputValue(JsonElement Json, InputPath Path)
{
    // A value may hold JSON from a request, which is allowed to be deeper than the serializer's default.
    private static readonly JsonSerializerOptions Deep = new() { MaxDepth = 1000 };

    private static readonly SearchValues<byte> AsciiLetters = SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"u8);

    public JsonValueKind Kind => Json.ValueKind;

    public bool IsMissing => Kind is JsonValueKind.Undefined;

    public bool IsNull => Kind is JsonValueKind.Undefined or JsonValueKind.Null;

    public bool IsObject => Kind is JsonValueKind.Object;

    public bool IsArray => Kind is JsonValueKind.Array;

    public bool IsString => Kind is JsonValueKind.String;

    /// <summary>The member of that name, ignoring letter case and spaces around it.</summary>
    public InputValue this[string name]
    {
        get
        {
            if (IsObject)
            {
                if (Json.TryGetProperty(name, out var exact))
                {
                    return new(exact, Path[name]);
                }

                foreach (var member in Json.EnumerateObject())
                {
                    if (HasName(member, name))
                    {
                        return new(member.Value, Path[member.Name]);
                    }
                }
            }

            return new(default, Path[name]);
        }
    }

    /// <summary>Wraps a value that did not arrive as JSON. Its errors are reported at the given path.</summary>
    public static InputValue Of<T>(T value, InputPath path) => new(JsonSerializer.SerializeToElement(value, Deep), path);

    public static bool SameName(string given, string name) => given.AsSpan().Trim().Equals(name, StringComparison.OrdinalIgnoreCase);

    /// <summary>Builds a list from values anywhere in the input. Each keeps its own path.</summary>
    public static InputValue ListOf(IReadOnlyList<InputValue> items, InputPath path) =>
        Of(items.Select(item => item.Json), path.WithItemPaths([.. items.Select(item => item.Path)]));

    /// <summary>Builds an object from some of the input's members. Of two with one name, the last counts.</summary>
    public static InputValue ObjectOf(IEnumerable<(string Name, InputValue Value)> members, InputPath path) =>
        Of(members.GroupBy(member => member.Name).ToDictionary(same => same.Key, same => same.Last().Value.Json), path);

    public bool Has(string name) => !this[name].IsMissing;

    public IEnumerable<(string Name, InputValue Value)> Members()
    {
        if (!IsObject)
        {
            throw Expected("an object");
        }

        var path = Path;
        return Json.EnumerateObject().Select(member => (member.Name, new InputValue(member.Value, path[member.Name])));
    }

    public IEnumerable<InputValue> Items()
    {
        if (!IsArray)
        {
            throw Expected("a list");
        }

        var path = Path;
        return Json.EnumerateArray().Select((item, index) => new InputValue(item, path[index]));
    }

    /// <summary>Rejects anything but an object whose members all have one of these names, once each.</summary>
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
                throw value.Invalid(ErrorText.Unknown("member", name, names.ToArray()));
            }

            if (seen[index])
            {
                throw value.Invalid($"'{names[index]}' is given twice. Give it once.");
            }

            seen[index] = true;
        }
    }

    public string AsString() => AsString(expected: "text");

    /// <summary>The text of a string. For any other value, the error says what was expected.</summary>
    public string AsString(string expected)
    {
        if (!IsString)
        {
            throw Expected(expected);
        }

        return Json.GetString()!;
    }

    /// <summary>The text of a string, a number or a boolean.</summary>
    public string AsScalarText() => Kind switch
    {
        JsonValueKind.String => Json.GetString()!,
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => Json.GetRawText(),
        _ => throw Expected("a single value"),
    };

    public bool AsBoolean()
    {
        if (Kind is JsonValueKind.True or JsonValueKind.False)
        {
            return Json.GetBoolean();
        }

        var word = IsString || Kind is JsonValueKind.Number ? AsScalarText().Trim().ToLowerInvariant() : "";
        return word switch
        {
            "true" or "t" or "yes" or "y" or "on" or "1" => true,
            "false" or "f" or "no" or "n" or "off" or "0" => false,
            _ => throw Expected("true or false"),
        };
    }

    public long AsInteger()
    {
        if (Kind is JsonValueKind.Number or JsonValueKind.String
            && decimal.TryParse(NumberNormalizer.Normalize(this), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && decimal.IsInteger(number)
            && number is >= long.MinValue and <= long.MaxValue)
        {
            return (long)number;
        }

        throw Expected("a whole number");
    }

    public double AsDouble()
    {
        if (Kind is JsonValueKind.Number or JsonValueKind.String
            && double.TryParse(NumberNormalizer.Normalize(this), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number))
        {
            return number;
        }

        throw Expected("a number");
    }

    /// <summary>The choice that the value names, ignoring letter case. It is returned as the list writes it.</summary>
    public string AsChoice(string what, params ReadOnlySpan<string> choices) =>
        FindChoice(choices) ?? throw Invalid(ErrorText.Unknown(what, AsString(), choices.ToArray()));

    /// <summary>The operator that the value names, ignoring letter case. It is returned as the list writes it.</summary>
    public string AsOperator(params ReadOnlySpan<string> names) =>
        FindChoice(names) ?? throw RequestException.UnknownOperator(Path, AsString(), names.ToArray());

    // Most members that a reader asks for are missing, so a name of plain letters is compared without making a string of it.
    private static bool HasName(JsonProperty member, string name)
    {
        var raw = JsonMarshal.GetRawUtf8PropertyName(member);
        return raw.ContainsAnyExcept(AsciiLetters) ? SameName(member.Name, name) : Ascii.EqualsIgnoreCase(raw, name);
    }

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

    public RequestException Invalid(string message) => RequestException.Invalid(Path, message);

    public RequestException Expected(string what) => Invalid(Kind switch
    {
        JsonValueKind.Undefined => $"This is missing. Give {what}.",
        JsonValueKind.Object => $"Expected {what}, but got an object.",
        JsonValueKind.Array => $"Expected {what}, but got a list.",
        JsonValueKind.String => $"Expected {what}, but got {ErrorText.Quote(Json.GetString()!)}.",
        _ => $"Expected {what}, but got {ErrorText.Shorten(Json.GetRawText())}.",
    });
}
