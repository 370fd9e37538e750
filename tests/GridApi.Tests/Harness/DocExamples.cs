using System.Text.RegularExpressions;

namespace GridApi.Tests.Harness;

/// <summary>Keeps a page's C# examples true: each must be a run of lines in a source file that the solution compiles.</summary>
public static partial class DocExamples
{
    /// <summary>Paths are from the repository's root. Indentation and blank lines are ignored.</summary>
    public static void AssertTakenFrom(string page, params string[] sources)
    {
        var text = Repository.Read(page);
        Assert.True(Example().IsMatch(text), $"{page} has no csharp block.");
        var strays = Strays(text, [.. sources.Select(Repository.Read)]);
        Assert.True(strays.Count == 0, $"In {page}, but not in {string.Join(" or ", sources)}:\n{string.Join("\n", strays)}");
    }

    /// <summary>The page's examples that are in none of the sources.</summary>
    public static List<string> Strays(string page, params string[] sources) =>
    [
        .. Example().Matches(page).Select(match => match.Groups["code"].Value)
            .Where(code => !sources.Any(source => Lines(source).Contains(Lines(code), StringComparison.Ordinal))),
    ];

    private static string Lines(string code) =>
        $"\n{string.Join('\n', code.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))}\n";

    [GeneratedRegex(@"^ *```(csharp|cs|c#)\r?\n(?<code>.*?)^ *```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Example();
}
