using System.Text;
using System.Text.Json;
using GridApi.Core.Grids;

namespace GridApi.Core.Input;

/// <summary>
/// Counts a body's tokens as they are read, so that one far past a limit is refused before anything is built from it. It knows no
/// dialect, so it leaves room for their wrapping, and the validators draw the exact line in what passes.
/// </summary>
internal sealed class Census
{
    private const int Room = 1000;
    private const int ContainersPerCondition = 8;
    private const int MembersPerContainer = 16;
    private const int TokensPerVertex = 10;

    private static readonly (string Member, Part Part)[] Parts =
    [
        ("value", Part.Values), ("values", Part.Values), ("keys", Part.Values), ("exceptKeys", Part.Values),
        ("coordinates", Part.Positions), ("features", Part.Uncounted), ("geometries", Part.Uncounted), ("properties", Part.Uncounted),
    ];

    private static readonly Bound Conditions = new("nodes", "groups and conditions", limits => limits.Nodes);
    private static readonly Bound Values = new("listValues", "values in lists", limits => limits.ListValues);
    private static readonly Bound Vertices = new("vertices", "vertices", limits => limits.Vertices);

    private static readonly (string Member, Bound Bound)[] BatchLists = [("changes", new("changes", "changes", limits => limits.Changes))];

    private static readonly (string Member, Bound Bound)[] QueryLists =
    [
        .. Each(new("sortKeys", "sort items", limits => limits.SortKeys), "sort", "sortModel", "sort_model"),
        .. Each(new("groupLevels", "fields", limits => limits.GroupLevels), "groupBy", "pivotBy", "groupFields", "rowGroupCols"),
        .. Each(new("aggregates", "aggregates", limits => limits.Aggregates), "aggregates"),
        .. Each(new("facets", "facets", limits => limits.Facets), "facets"),
        .. Each(Values, "fields", "searchFields"),
    ];

    private readonly Limits limits;
    private readonly (string Member, Bound Bound)[] lists;
    private readonly long mostContainers;
    private readonly Stack<Frame> outer = new();
    private Frame frame;
    private Part next;
    private Bound? list;
    private long containers, members, values, vertices, positionTokens;

    private Census(Limits limits, (string, Bound)[] lists, Part root)
    {
        (this.limits, this.lists, next, HoldsCells) = (limits, lists, root, root is Part.Uncounted);
        mostContainers = Room + (ContainersPerCondition * (long)limits.Nodes) + limits.Aggregates + limits.Facets + limits.SortKeys;
    }

    private enum Part { Structure, Values, Positions, Uncounted }

    /// <summary>Whether the body is an edit, whose cells may hold any JSON. Only its changes are counted.</summary>
    public bool HoldsCells { get; }

    /// <summary>The member of the whole body that is being read.</summary>
    public string? Member { get; private set; }

    public static Census OfQuery(Limits limits) => new(limits, QueryLists, Part.Structure);

    public static Census OfFilter(Limits limits) => new(limits, [], Part.Structure);

    public static Census OfRow(Limits limits) => new(limits, [], Part.Uncounted);

    public static Census OfBatch(Limits limits) => new(limits, BatchLists, Part.Uncounted);

    /// <summary>Counts the reader's token. Once a limit is passed, it gives the message that says so.</summary>
    public string? Count(ref Utf8JsonReader reader)
    {
        var token = reader.TokenType;
        if (token is JsonTokenType.EndObject or JsonTokenType.EndArray)
        {
            frame = outer.Pop();
            return null;
        }

        if (token is JsonTokenType.PropertyName && outer.Count == 1)
        {
            (Member, list) = (reader.GetString(), Find<Bound?>(lists!, reader.ValueSpan, null));
        }

        var passed = token is JsonTokenType.PropertyName ? CountMember(reader.ValueSpan) : CountValue(ref reader);
        return passed is null ? null : FormattableString.Invariant(
            $"There are too many {passed.What}: the limit '{passed.Name}' is {passed.Most(limits)}. Send fewer.");
    }

    private static IEnumerable<(string, Bound)> Each(Bound bound, params string[] names) => names.Select(name => (name, bound));

    private static T Find<T>((string Member, T Meaning)[] known, ReadOnlySpan<byte> name, T otherwise)
    {
        name = name.Trim((byte)' ');
        foreach (var (member, meaning) in known)
        {
            if (name.Length == member.Length && Ascii.EqualsIgnoreCase(name, member))
            {
                return meaning;
            }
        }

        return otherwise;
    }

    private Bound? CountMember(ReadOnlySpan<byte> name)
    {
        next = HoldsCells ? Part.Uncounted : Find(Parts, name, frame.Part);
        next = next is Part.Values && frame.Part is Part.Uncounted ? Part.Uncounted : next;
        return frame.Part is Part.Structure && ++members > MembersPerContainer * mostContainers ? Conditions : null;
    }

    private Bound? CountValue(ref Utf8JsonReader reader)
    {
        var opens = reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray;
        var (part, index) = frame.IsList ? (frame.Part, frame.Items++) : (next, -1);

        // Most of the request's own lists may also be one text with commas.
        var listed = list is null ? 0 : outer.Count == 2 ? index : outer.Count == 1 ? reader.ValueSpan.Count((byte)',') : 0;
        var passed = list is not null && listed > list.Most(limits) + Room ? list : part switch
        {
            Part.Positions => (index == 0 && !opens && ++vertices > limits.Vertices)
                || ++positionTokens > Room + (TokensPerVertex * (long)limits.Vertices) ? Vertices : null,
            Part.Structure when opens => ++containers > mostContainers ? Conditions : null,
            Part.Uncounted => null,
            _ when index < 0 || reader.TokenType is JsonTokenType.StartArray => null,
            _ => index >= Math.Max(limits.ListValues, mostContainers) || ++values > limits.ListValues + mostContainers ? Values : null,
        };
        if (opens)
        {
            outer.Push(frame);
            frame = new() { Part = part, IsList = reader.TokenType is JsonTokenType.StartArray };
        }

        return passed;
    }

    private record struct Frame(Part Part, bool IsList, int Items);

    private sealed record Bound(string Name, string What, Func<Limits, int> Most);
}
