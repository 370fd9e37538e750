using System.Text.Json;
using System.Text.Json.Serialization;
using GridApi.Core.Composing;
using GridApi.Core.Errors;
using GridApi.Core.Input;

namespace GridApi.Core.Extending;

/// <summary>
/// Calls the application's functions. A failure that the caller's value can cause becomes an error at that value's path.
/// </summary>
internal static class AppCode
{
    public static JsonSerializerOptions Json { get; } = new(JsonSerializerDefaults.Web)
    {
        NumberHandling = JsonNumberHandling.AllowReadingFromString,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        Converters = { new JsonStringEnumConverter(allowIntegerValues: false) },
    };

    public static TResult Read<TValue, TResult>(InputValue value, Func<TValue, TResult> use)
    {
        try
        {
            var json = value.IsMissing ? JsonElement.Parse("null") : value.Json;
            return use(json.Deserialize<TValue>(Json) ?? throw value.Invalid("This needs a value."));
        }
        catch (GridRefusalException error)
        {
            throw value.Invalid(error.Message);
        }
        catch (Exception error) when (IsCausedByValue(error))
        {
            // The exception's message is not passed on, because it names the application's types.
            var part = error is JsonException { Path: ['$', _, ..] path } ? $" at {ErrorText.Quote(path[1..].TrimStart('.'))}" : "";
            throw value.Invalid($"This value cannot be read{part}. Check its type, its members and its range.");
        }
    }

    public static InputValue ToInput(object? value, InputPath path) => InputValue.Of(FilterValues.Of(value, path), path);

    public static RequestException Reject(GridRefusalException error, InputPath path) => RequestException.Invalid(path, error.Message);

    // A JsonElement of another kind than was asked for throws an InvalidOperationException or a KeyNotFoundException.
    public static bool IsCausedByValue(Exception error) =>
        error is JsonException or FormatException or OverflowException or ArgumentOutOfRangeException
        || (error is InvalidOperationException or KeyNotFoundException
            && error.Source?.StartsWith("System.Text.Json", StringComparison.Ordinal) is true);
}
