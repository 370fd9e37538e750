using System.Text.RegularExpressions;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Packaging;

/// <summary>Every relative link of the README and the manual leads to a file, and to a heading where it names one.</summary>
public sealed partial class ManualLinkTests
{
    [Fact]
    public void No_link_is_broken()
    {
        string[] pages = [Path.Combine(Repository.Root, "README.md"), .. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")];
        var links = pages.SelectMany(page => RelativeLink().Matches(ProseOf(page)), (page, link) => (Page: page, Link: link)).ToList();

        var broken = links.Where(each => !Resolves(each.Page, each.Link)).Select(each => $"{Path.GetFileName(each.Page)}: {each.Link}");

        Assert.NotEmpty(links);
        Assert.Empty(broken);
    }

    private static bool Resolves(string page, Match link)
    {
        var path = link.Groups["path"].Value;
        var target = path is "" ? page : Path.Combine(Path.GetDirectoryName(page)!, path);
        var anchor = link.Groups["anchor"];
        return Path.Exists(target) && (!anchor.Success || AnchorsOf(target).Contains(anchor.Value));
    }

    /// <summary>As GitHub makes them: in lower case, without punctuation, and with hyphens for spaces.</summary>
    private static IEnumerable<string> AnchorsOf(string page) => Heading().Matches(ProseOf(page))
        .Select(heading => Punctuation().Replace(heading.Groups["text"].Value, "").ToLowerInvariant().Replace(' ', '-'));

    private static string ProseOf(string page) => FencedCode().Replace(File.ReadAllText(page), "");

    [GeneratedRegex(@"\]\((?<path>[^):#\s]*)(#(?<anchor>[^)\s]+))?\)")]
    private static partial Regex RelativeLink();

    [GeneratedRegex("^#+ (?<text>.+)", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w\- ]")]
    private static partial Regex Punctuation();

    [GeneratedRegex("^```.*?^```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex FencedCode();
}
