using System.Globalization;

namespace GridApi.Core.Input;

/// <summary>
/// A limit on how many of something a request may hold, with the messages that reject an excess. The validators know the whole count and
/// use <see cref="Exceeded"/>. The guards that stop reading at the first item too many use <see cref="TooMany"/>.
/// </summary>
/// <param name="Name">The setting under <c>limits</c>, which is also the error code of the limit's validation rule.</param>
/// <param name="Items">What is counted, in the plural.</param>
/// <param name="Max">Reads the limit's value.</param>
/// <param name="Hint">What the caller can do about an excess.</param>
internal sealed record CountLimit(string Name, string Items, Func<Limits, int> Max, string Hint = CountLimit.SendFewer)
{
    private const string SendFewer = "Send fewer.";
    private const string JoinAreas = "Join them in one FeatureCollection.";

    public static readonly CountLimit Depth = new("depth", "levels of nested groups", limits => limits.Depth, "Flatten the filter.");

    public static readonly CountLimit Nodes = new("nodes", "groups, conditions and search words", limits => limits.Nodes);

    public static readonly CountLimit OrBranches =
        new("orBranches", "branches of 'or' groups", limits => limits.OrBranches, "Use 'in' for many values of one field.");

    public static readonly CountLimit ListValues = new("listValues", "values in lists", limits => limits.ListValues);

    public static readonly CountLimit Areas = new("areas", "areas", limits => limits.Areas, JoinAreas) { TooManyHint = JoinAreas };

    public static readonly CountLimit Vertices = new("vertices", "vertices", limits => limits.Vertices, "Simplify the outlines.");

    public static readonly CountLimit SortKeys = new("sortKeys", "sort items", limits => limits.SortKeys, "Sort by fewer fields.");

    public static readonly CountLimit GroupLevels = new("groupLevels", "fields", limits => limits.GroupLevels, "Use fewer.");

    public static readonly CountLimit Aggregates = new("aggregates", "aggregates", limits => limits.Aggregates, "Ask for fewer.");

    public static readonly CountLimit Facets = new("facets", "facets", limits => limits.Facets, "Ask for fewer at a time.");

    public static readonly CountLimit WindowRows =
        new("windowRows", "rows in one window", limits => limits.WindowRows, "Ask for several smaller windows.");

    public static readonly CountLimit Changes = new("changes", "changes", limits => limits.Changes);

    public static readonly CountLimit BulkRows =
        new("bulkRows", "matching rows", limits => limits.BulkRows) { TooManyHint = "Narrow the filter." };

    public static readonly CountLimit ImportRows =
        new("importRows", "rows in the file", limits => limits.ImportRows) { TooManyHint = "Split the file." };

    /// <summary>The advice that ends the message of <see cref="TooMany"/>.</summary>
    private string TooManyHint { get; init; } = SendFewer;

    /// <summary>The message for input that is nested too deeply to be read on, whatever its number of groups.</summary>
    public static string TooDeep(Limits limits) => string.Create(
        CultureInfo.InvariantCulture,
        $"This is nested too deeply: the limit '{Depth.Name}' allows {limits.Depth} nested groups. Flatten it.");

    /// <summary>The same limit, with a more exact word for what is counted.</summary>
    public CountLimit Of(string items) => this with { Items = items };

    /// <summary>The message for a count that is known.</summary>
    public string Exceeded(long count, Limits limits) =>
        string.Create(CultureInfo.InvariantCulture, $"There are {count} {Items}, and the limit '{Name}' is {Max(limits)}. {Hint}");

    /// <summary>The message for input that was not read to its end.</summary>
    public string TooMany(Limits limits) =>
        string.Create(CultureInfo.InvariantCulture, $"There are too many {Items}: the limit '{Name}' is {Max(limits)}. {TooManyHint}");
}
