using GridApi.Core.Input;

namespace GridApi.Core.Queries;

/// <summary>A group's <c>_id</c> is a prefix and the JSON list of the keys that lead to it. MUI may send it as a key.</summary>
internal static class GroupIds
{
    public const string Prefix = "group:";

    public static string Of(IEnumerable<string> keysAsJson) => $"{Prefix}[{string.Join(',', keysAsJson)}]";

    /// <summary>Converts a group's <c>_id</c> to that group's key. Any other value is returned as it is.</summary>
    public static InputValue ToKey(InputValue input, Limits limits)
    {
        var text = input.IsString ? input.AsString() : "";
        if (!text.StartsWith(Prefix + "[", StringComparison.Ordinal))
        {
            return input;
        }

        var keys = JsonInput.Parse(text.AsSpan(Prefix.Length), input.Path, limits);
        var count = keys.IsArray ? keys.Json.GetArrayLength() : 0;
        return count > 0 ? input with { Json = keys.Json[count - 1] } : input;
    }
}
