using System.Text.Json;
using System.Text.Json.Nodes;

namespace GridApi.Tests.Harness;

/// <summary>Takes JSON as text or as an object to serialize.</summary>
public static class Json
{
    public static string Text(object json) => json as string ?? JsonSerializer.Serialize(json);

    /// <summary>Lets JSON text stand inside an object that is serialized.</summary>
    public static JsonElement Parse(string json) => JsonElement.Parse(json);

    /// <summary>The members of both objects; the second wins.</summary>
    public static JsonObject Merge(object first, object second)
    {
        var merged = JsonNode.Parse(Text(first))!.AsObject();
        foreach (var (name, value) in JsonNode.Parse(Text(second))!.AsObject())
            merged[name] = value?.DeepClone();
        return merged;
    }

    public static void AssertEqual(string expected, JsonElement actual) =>
        Assert.True(JsonElement.DeepEquals(Parse(expected), actual), $"Expected {expected}, but got {actual.GetRawText()}");
}
