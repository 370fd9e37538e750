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
        ("coordinates", Part.Positions), ("features", Part.Uncounted), ("geometries", Part.Uncounted), ("properties", Part.Opaque),
    ];

    private static readonly Bound Conditions = new("nodes", "groups and conditions", limits => limits.Nodes);
    private static readonly Bound Values = new("listValues", "values in lists", limits => limits.ListValues);
    private static readonly Bound Vertices = new("vertices", "vertices", limits => limits.Vertices);
    private static readonly Bound Areas = new("areas", "areas", limits => limits.Areas, "Join them in one FeatureCollection.");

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
    private readonly AreaCensus? areas;
    private readonly Stack<Frame> outer = new();
    private Frame frame;
    private Part next;
    private Bound? list;
    private bool nextIsOperator;
    private long containers, members, values, vertices, positionTokens;

    private Census(Limits limits, (string, Bound)[] lists, Part root, AreaCensus? areas = null)
    {
        (this.limits, this.lists, this.areas, next, HoldsCells) = (limits, lists, areas, root, root is Part.Opaque);
        mostContainers = Room + (ContainersPerCondition * (long)limits.Nodes) + limits.Aggregates + limits.Facets + limits.SortKeys;
    }

    // Positions are still found inside what is uncounted, but nothing is inside what is opaque. Json is a value that is no area.
    private enum Part { Structure, Values, Json, Positions, Uncounted, Opaque }

    /// <summary>Whether the body is an edit, whose cells may hold any JSON. Only its changes are counted.</summary>
    public bool HoldsCells { get; }

    /// <summary>The member of the whole body that is being read.</summary>
    public string? Member { get; private set; }

    public static Census OfQuery(Limits limits) => new(limits, QueryLists, Part.Structure, new(startsAtFilter: false));

    public static Census OfFilter(Limits limits) => new(limits, [], Part.Structure, new(startsAtFilter: true));

    /// <summary>For a value that is compared with a cell.</summary>
    public static Census OfValue(Limits limits) => new(limits, [], Part.Json);

    public static Census OfRow(Limits limits) => new(limits, [], Part.Opaque);

    public static Census OfBatch(Limits limits) => new(limits, BatchLists, Part.Opaque);

    /// <summary>Goes on to another object of the same filter. Its values, vertices and areas add to those before.</summary>
    public Census Again()
    {
        (next, containers, members, Member) = (Part.Structure, 0, 0, null);
        return this;
    }

    /// <summary>Counts the reader's token. Once a limit is passed, it gives the message that says so.</summary>
    public string? Count(ref Utf8JsonReader reader, ReadOnlySpan<byte> json)
    {
        // Half of a large area's tokens are a position's numbers.
        var passed = frame is { Part: Part.Positions, Items: > 0 } && reader.TokenType is JsonTokenType.Number && list is null
            ? CountPositionToken()
            : CountToken(ref reader);
        return passed is null || (passed == Vertices && TurnsOutJson(json[(int)reader.BytesConsumed..])) ? null : passed.Excess(limits);
    }

    /// <summary>The meaning of a name, ignoring letter case and spaces around it.</summary>
    public static T Find<T>((string Member, T Meaning)[] known, ReadOnlySpan<byte> name, T otherwise)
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

    private static IEnumerable<(string, Bound)> Each(Bound bound, params string[] names) => names.Select(name => (name, bound));

    private Bound? CountToken(ref Utf8JsonReader reader)
    {
        if (frame.Part is not Part.Positions)
        {
            areas?.Count(ref reader);
        }

        var token = reader.TokenType;
        if (token is JsonTokenType.EndObject or JsonTokenType.EndArray)
        {
            frame = outer.Pop();
            return areas?.Areas > limits.Areas ? Areas : null;
        }

        if (token is JsonTokenType.PropertyName && outer.Count == 1)
        {
            (Member, list) = (reader.GetString(), Find<Bound?>(lists!, reader.ValueSpan, null));
        }

        return token is JsonTokenType.PropertyName ? CountMember(reader.ValueSpan) : CountValue(ref reader);
    }

    private Bound? CountPositionToken() => ++positionTokens > Room + (TokensPerVertex * (long)limits.Vertices) ? Vertices : null;

    // Only an operator tells an area from JSON that has coordinates, and it may come after them.
    private bool TurnsOutJson(ReadOnlySpan<byte> rest)
    {
        var inValue = outer.Prepend(frame).TakeWhile(each => each.Before is null).ToList();
        if (inValue.Count > outer.Count || outer.Prepend(frame).ElementAt(inValue.Count).HasArea is not null
            || !LeafAhead.ComparesJson(rest, inValue.Count(each => !each.IsList)))
        {
            return false;
        }

        // The operator puts them back.
        vertices = positionTokens = long.MinValue;
        return true;
    }

    private void NoteOperator(ReadOnlySpan<byte> op)
    {
        frame.HasArea = LeafAhead.MayHoldArea(op);
        (vertices, positionTokens) = frame is { HasArea: false, Before: { } before } ? before : (vertices, positionTokens);
    }

    private Bound? CountMember(ReadOnlySpan<byte> name)
    {
        next = (frame.Part, Find(Parts, name, frame.Part)) switch
        {
            (Part.Opaque, _) or (Part.Json, Part.Positions or Part.Uncounted) => Part.Opaque,
            (Part.Uncounted or Part.Json, Part.Values) => frame.Part,
            (Part.Structure or Part.Values, Part.Values) when frame.HasArea is false => Part.Json,
            var (_, named) => named,
        };
        nextIsOperator = frame.Part is Part.Structure or Part.Values && LeafAhead.NamesOperator(name);
        frame.Before ??= next is Part.Values && Ascii.EqualsIgnoreCase(name, "value") ? (vertices, positionTokens) : null;
        return frame.Part is Part.Structure && ++members > MembersPerContainer * mostContainers ? Conditions : null;
    }

    private Bound? CountValue(ref Utf8JsonReader reader)
    {
        if (nextIsOperator && !frame.IsList && reader.TokenType is JsonTokenType.String)
        {
            NoteOperator(reader.ValueSpan);
        }

        var opens = reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray;
        var (part, index) = frame.IsList ? (frame.Part, frame.Items++) : (next, -1);

        // Most of the request's own lists may also be one text with commas.
        var listed = list is null ? 0 : outer.Count == 2 ? index : outer.Count == 1 ? reader.ValueSpan.Count((byte)',') : 0;
        var passed = list is not null && listed > list.Most(limits) + Room ? list : part switch
        {
            Part.Positions => index == 0 && !opens && ++vertices > limits.Vertices ? Vertices : CountPositionToken(),
            Part.Structure when opens => ++containers > mostContainers ? Conditions : null,
            Part.Uncounted or Part.Opaque => null,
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

    // A condition's frame learns from its operator whether it has an area, and keeps the counts from before its value.
    private record struct Frame(Part Part, bool IsList, int Items, bool? HasArea, (long Vertices, long Tokens)? Before);

    private sealed record Bound(string Name, string What, Func<Limits, int> Most, string Cure = "Send fewer.")
    {
        public string Excess(Limits limits) =>
            FormattableString.Invariant($"There are too many {What}: the limit '{Name}' is {Most(limits)}. {Cure}");
    }
}
