using System.Text.Json;

namespace GridApi.Core.Typed;

/// <summary>Turns JSON into numbers, strings, lists and dictionaries, which C# can use and any serializer can write.</summary>
internal static class PlainValues
{
    public static Dictionary<string, object?> MembersOf(JsonElement json) =>
        json.EnumerateObject().ToDictionary(member => member.Name, member => Of(member.Value));

    public static object? Of(JsonElement json) => json.ValueKind switch
    {
        // A decimal would round a tiny float to zero.
        JsonValueKind.Number when json.TryGetDecimal(out var exact) && !json.GetRawText().Contains('E', StringComparison.Ordinal) => exact,
        JsonValueKind.Number => json.GetDouble(),
        JsonValueKind.String => json.GetString(),
        JsonValueKind.True or JsonValueKind.False => json.GetBoolean(),
        JsonValueKind.Array => json.EnumerateArray().Select(Of).ToList(),
        JsonValueKind.Object => MembersOf(json),
        _ => null,
    };
}
