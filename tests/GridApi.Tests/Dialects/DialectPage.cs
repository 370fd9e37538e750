using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace GridApi.Tests.Dialects;

/// <summary>The example filters in docs/dialects.md, by dialect.</summary>
internal static partial class DialectPage
{
    public static IReadOnlyDictionary<string, string> Examples { get; } = Example()
        .Matches(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "dialects.md")))
        .ToDictionary(
            match => match.Groups["dialect"].Value,
            match => JsonNode.Parse(match.Groups["body"].Value)!["filter"]!.ToJsonString());

    [GeneratedRegex(@"^### `(?<dialect>[a-z-]+)`.*?^```json\n(?<body>.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Example();
}
