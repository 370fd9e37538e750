using System.Globalization;
using System.Text.Json;

namespace GridApi.Tests.Conformance;

/// <summary>A filter, and the rows that a real grid shows for it. Data/README.md describes the members.</summary>
internal sealed record CorpusCase(
    string Name, string Dialect, string TimeZone, JsonElement Filter, string Ids, string[]? SearchFields, string? Among, string? Quirk)
{
    /// <summary>For a case that is a whole request, its route. Such a case has no dialect and no filter.</summary>
    public string? Route { get; init; }

    public JsonElement Request { get; init; }

    public void AssertMatches(IEnumerable<int> ids) =>
        Assert.Equal(Expand(Ids), (Among is null ? ids : ids.Where(Expand(Among).ToHashSet().Contains)).Order());

    private static IEnumerable<int> Expand(string ranges) =>
        from range in ranges.Split(',', StringSplitOptions.RemoveEmptyEntries)
        let ends = Array.ConvertAll(range.Split('-'), end => int.Parse(end, CultureInfo.InvariantCulture))
        from id in Enumerable.Range(ends[0], ends[^1] - ends[0] + 1)
        select id;
}

/// <summary>The recorded cases.</summary>
internal static class Corpus
{
    private static readonly Dictionary<string, CorpusCase> Cases = File.ReadLines(PathOf("cases.jsonl"))
        .Concat(File.ReadLines(PathOf("client-cases.jsonl")))
        .Select(line => JsonSerializer.Deserialize<CorpusCase>(line, JsonSerializerOptions.Web)!)
        .ToDictionary(recorded => recorded.Name);

    public static string PathOf(string file) => Path.Combine(AppContext.BaseDirectory, "Conformance", "Data", file);

    public static CorpusCase Named(string name) => Cases[name];

    /// <summary>A dialect's cases, without the quirks, which bind no server.</summary>
    public static IEnumerable<CorpusCase> In(string dialect) =>
        Cases.Values.Where(recorded => (recorded.Route ?? recorded.Dialect) == dialect && recorded.Quirk is null);

    public static TheoryData<string> NamesIn(string dialect) => [.. In(dialect).Select(recorded => recorded.Name)];
}
