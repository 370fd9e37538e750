using System.Text.RegularExpressions;

namespace GridApi.Tests.Harness;

/// <summary>A fenced block of a Markdown page. It has a file name where the sentence before it says "Save this as `NAME`:".</summary>
public sealed partial record CodeBlock(string Language, string Code, string? FileName)
{
    /// <summary>The path is from the repository's root.</summary>
    public static List<CodeBlock> AllIn(string page) => [.. Fence().Matches(Repository.Read(page).ReplaceLineEndings("\n")).Select(From)];

    private static CodeBlock From(Match match) =>
        new(match.Groups["language"].Value, match.Groups["code"].Value, match.Groups["file"] is { Success: true } file ? file.Value : null);

    [GeneratedRegex(
        @"(Save\sthis\sas\s`(?<file>[^`]+)`:\n\n)?^```(?<language>\w*)\n(?<code>.*?)^```",
        RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Fence();
}
