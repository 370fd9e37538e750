using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.Core.Input;

namespace GridApi.Core.Filters;

/// <summary>A node of the canonical filter tree. A null filter is one that is absent, or was dropped as incomplete.</summary>
internal abstract record Filter(InputPath Path)
{
    /// <summary>Whether this subtree translates a single condition of a browser grid, so that the limits count it as one leaf.</summary>
    public bool IsOneCondition { get; init; }

    /// <summary>
    /// Whether it stands for a search or a constant. A facet ignores the conditions on its own field, but never such a node.
    /// </summary>
    public bool IsKeptByFacets { get; init; }

    /// <summary>
    /// Whether a browser grid's dialect made this node. Its text comparisons then ignore case and accents exactly as that grid does.
    /// </summary>
    public bool FoldsLikeBrowser { get; init; }
}

internal enum Junction { And, Or }

internal sealed record GroupFilter(InputPath Path, Junction Junction, IReadOnlyList<Filter> Items) : Filter(Path)
{
    /// <summary>A group of the items that are not null, or null if none is left.</summary>
    public static GroupFilter? Of(InputPath path, Junction junction, IEnumerable<Filter?> items) =>
        items.OfType<Filter>().ToList() is { Count: > 0 } remaining ? new(path, junction, remaining) : null;
}

internal sealed record NotFilter(InputPath Path, Filter Inner) : Filter(Path)
{
    /// <summary>Whether it was sent as a flag on its group, so that the limits count the two as one.</summary>
    public bool IsFlag { get; init; }

    public static NotFilter? Of(InputPath path, Filter? inner) => inner is null ? null : new(path, inner);
}

/// <summary>A predicate on one field. Its value stays unparsed until the field's type is known.</summary>
internal sealed record LeafFilter(InputPath Path, FieldName Field, Op Op, InputValue Value) : Filter(Path)
{
    public bool? IgnoreCase { get; init; }

    public bool? IgnoreAccents { get; init; }

    /// <summary>Whether a timestamp is cut to its second before it is compared, which no index serves.</summary>
    public bool IgnoresFraction { get; init; }

    /// <summary>Whether a date or timestamp is matched as the text that a browser in the United States shows for it.</summary>
    public bool MatchesUsText { get; init; }

    /// <summary>The operator's path in the input, if it differs from the leaf's.</summary>
    public InputPath? OpPath { get; init; }

    /// <summary>The name of the application's operator, where <see cref="Op"/> is <see cref="Operators.Custom"/>.</summary>
    public string? CustomOp { get; init; }

    public string OpName => CustomOp ?? Op.Name();
}

/// <summary>Matches a row when any, or none, of its related rows pass a filter on their own grid. Without one, all of them pass.</summary>
internal sealed record RelationFilter(InputPath Path, FieldName Relation, bool IsNone, Filter? Inner) : Filter(Path)
{
    public string OpName => IsNone ? "none" : "any";
}

/// <summary>Matches a row when every word is in some searched field.</summary>
internal sealed partial record SearchFilter(InputPath Path, IReadOnlyList<string> Words) : Filter(Path)
{
    public static SearchFilter? Read(InputValue text, Limits limits)
    {
        if (text.IsNull)
        {
            return null;
        }

        using var searchText = new PooledText(text);
        return Read(searchText.Span, text.Path, limits);
    }

    public static SearchFilter? Read(ReadOnlySpan<char> searchText, InputPath path, Limits limits)
    {
        var words = new List<string>();
        foreach (var word in Word().EnumerateMatches(searchText))
        {
            if (words.Count >= limits.Nodes)
            {
                throw RequestException.Limit(path, CountLimit.Nodes.Of("search words").TooMany(limits));
            }

            words.Add(searchText.Slice(word.Index, word.Length).ToString());
        }

        return words.Count > 0 ? new(path, words) : null;
    }

    [GeneratedRegex(@"\S+")]
    private static partial Regex Word();
}
