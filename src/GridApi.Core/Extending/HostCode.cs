using System.Text.Json;
using System.Text.Json.Serialization;
using GridApi.Core.Composing;
using GridApi.Core.Errors;
using GridApi.Core.Input;

namespace GridApi.Core.Extending;

/// <summary>Calls the host's functions, and makes the failures that a caller's value can cause into refusals at that value.</summary>
internal static class HostCode
{
    public static JsonSerializerOptions Json { get; } = new(JsonSerializerDefaults.Web)
    {
        NumberHandling = JsonNumberHandling.AllowReadingFromString,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        Converters = { new JsonStringEnumConverter(allowIntegerValues: false) },
    };

    public static TResult Read<TValue, TResult>(Sent value, Func<TValue, TResult> use)
    {
        try
        {
            var json = value.IsMissing ? JsonElement.Parse("null") : value.Json;
            return use(json.Deserialize<TValue>(Json) ?? throw value.Invalid("This needs a value."));
        }
        catch (GridRefusalException refusal)
        {
            throw value.Invalid(refusal.Message);
        }
        catch (Exception error) when (IsAboutValue(error))
        {
            // .NET's own words name the host's types.
            var part = error is JsonException { Path: ['$', _, ..] path } ? $" at {Wording.Quote(path[1..].TrimStart('.'))}" : "";
            throw value.Invalid($"This value cannot be read{part}. Check its type, its members and its range.");
        }
    }

    public static Sent ToSent(object? value, Place place) => Sent.Of(FilterValues.Of(value, place), place);

    public static RequestException Refuse(GridRefusalException refusal, Place place) => RequestException.Invalid(place, refusal.Message);

    // A JsonElement of another kind than was asked for throws an InvalidOperationException or a KeyNotFoundException.
    public static bool IsAboutValue(Exception error) =>
        error is JsonException or FormatException or OverflowException or ArgumentOutOfRangeException
        || (error is InvalidOperationException or KeyNotFoundException
            && error.Source?.StartsWith("System.Text.Json", StringComparison.Ordinal) is true);
}
