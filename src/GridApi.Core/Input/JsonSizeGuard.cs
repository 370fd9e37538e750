using System.Text;
using System.Text.Json;

namespace GridApi.Core.Input;

/// <summary>
/// Counts a body's JSON tokens as they are read, so that a body far past a limit is rejected before anything is built from it.
/// </summary>
/// <remarks>
/// The dialect is not known yet, so member names decide what a token is counted as (see <see cref="Part"/>). A stack holds one frame for
/// each open object or list, and a value inherits its frame's part unless its member's name says otherwise. Conditions and list values get
/// generous budgets, which leave room for any dialect's wrapping, and the validators apply the exact limits to what passes. Vertices and
/// areas are the costliest to build, so they are rejected at the first one too many.
/// <para>
/// <c>coordinates</c> in a condition's value may also be plain JSON that is compared with a cell, and only the operator tells which. If
/// the operator comes after the value, the positions are counted at first and taken back when it is read. If they pass the limit before
/// that, <see cref="OperatorLookahead"/> searches ahead for the operator.
/// </para>
/// <para>
/// One budget for all tokens would not do. It would have to admit the million tokens of the largest allowed area, so it would let a
/// hundred thousand conditions be built, and it could not name the limit that was passed.
/// </para>
/// </remarks>
internal sealed class JsonSizeGuard
{
    // The slack that every estimated budget allows beyond its limit.
    private const int Slack = 1000;
    private const int ContainersPerCondition = 8;
    private const int MembersPerContainer = 16;
    private const int TokensPerVertex = 10;

    private static readonly (string Member, Part Part)[] Parts =
    [
        ("value", Part.Values),
        ("values", Part.Values),
        ("keys", Part.Values),
        ("exceptKeys", Part.Values),
        ("coordinates", Part.Positions),
        ("features", Part.Uncounted),
        ("geometries", Part.Uncounted),
        ("properties", Part.Opaque),
    ];

    private static readonly CountLimit Conditions = CountLimit.Nodes.Of("groups and conditions");

    private static readonly (string Member, CountLimit? Limit)[] BatchLists = [("changes", CountLimit.Changes)];

    private static readonly (string Member, CountLimit? Limit)[] QueryLists =
    [
        .. WithLimit(CountLimit.SortKeys, "sort", "sortModel", "sort_model"),
        .. WithLimit(CountLimit.GroupLevels, "groupBy", "pivotBy", "groupFields", "rowGroupCols"),
        .. WithLimit(CountLimit.Aggregates, "aggregates"),
        .. WithLimit(CountLimit.Facets, "facets"),
        .. WithLimit(CountLimit.ListValues, "fields", "searchFields"),
    ];

    private readonly Limits limits;
    private readonly (string Member, CountLimit? Limit)[] topLevelLists;
    private readonly long maxContainers;
    private readonly AreaCounter? areas;
    private readonly Stack<Frame> outerFrames = new();
    private Frame frame;

    // What the latest member's name says of its value.
    private Part nextPart;
    private bool nextIsOperator;

    // The limit on the top-level member that is being read, if it is a list that has one.
    private CountLimit? listLimit;

    private long containers;
    private long members;
    private long values;
    private long vertices;
    private long positionTokens;

    private JsonSizeGuard(Limits limits, (string, CountLimit?)[] topLevelLists, Part root, AreaCounter? areas = null)
    {
        this.limits = limits;
        this.topLevelLists = topLevelLists;
        this.areas = areas;
        nextPart = root;
        HoldsCells = root is Part.Opaque;
        maxContainers = Slack + (ContainersPerCondition * (long)limits.Nodes) + limits.Aggregates + limits.Facets + limits.SortKeys;
    }

    /// <summary>What the tokens in an object or a list are counted as.</summary>
    private enum Part
    {
        /// <summary>Groups and conditions, which count towards <c>nodes</c>.</summary>
        Structure,

        /// <summary>A condition's value or a list of keys, whose items count towards <c>listValues</c>. It may hold an area.</summary>
        Values,

        /// <summary>A condition's value whose operator takes no area, so that it is plain JSON.</summary>
        Json,

        /// <summary>GeoJSON coordinates, which count towards <c>vertices</c>.</summary>
        Positions,

        /// <summary>GeoJSON features and geometries. Only the coordinates in them are counted.</summary>
        Uncounted,

        /// <summary>Any JSON, such as a cell or a feature's properties. Nothing in it is counted.</summary>
        Opaque,
    }

    /// <summary>Whether the body is an edit, whose cells may hold any JSON. Only its changes are counted.</summary>
    public bool HoldsCells { get; }

    /// <summary>The top-level member that is being read.</summary>
    public string? Member { get; private set; }

    public static JsonSizeGuard OfQuery(Limits limits) => new(limits, QueryLists, Part.Structure, new(startsAtFilter: false));

    public static JsonSizeGuard OfFilter(Limits limits) => new(limits, [], Part.Structure, new(startsAtFilter: true));

    /// <summary>For a value that is compared with a cell.</summary>
    public static JsonSizeGuard OfValue(Limits limits) => new(limits, [], Part.Json);

    public static JsonSizeGuard OfRow(Limits limits) => new(limits, [], Part.Opaque);

    public static JsonSizeGuard OfBatch(Limits limits) => new(limits, BatchLists, Part.Opaque);

    /// <summary>Continues with another JSON object of the same filter. The counts of values, vertices and areas carry over.</summary>
    public JsonSizeGuard NextObject()
    {
        nextPart = Part.Structure;
        containers = 0;
        members = 0;
        Member = null;
        return this;
    }

    /// <summary>Counts the reader's token. Returns the message of the limit that it passes, or null.</summary>
    public string? Count(ref Utf8JsonReader reader, ReadOnlySpan<byte> json)
    {
        // A shortcut: half of a large area's tokens are numbers after the first of their position.
        var isLaterCoordinate = frame is { Part: Part.Positions, Items: > 0 } && reader.TokenType is JsonTokenType.Number;
        var exceeded = isLaterCoordinate && listLimit is null ? CountPositionToken() : CountToken(ref reader);
        if (exceeded is null)
        {
            return null;
        }

        if (exceeded == CountLimit.Vertices && IsPlainJsonValue(json[(int)reader.BytesConsumed..]))
        {
            // The coordinates are plain JSON, so they must not reach a limit. NoteOperator restores the true counts.
            vertices = long.MinValue;
            positionTokens = long.MinValue;
            return null;
        }

        return exceeded.TooMany(limits);
    }

    /// <summary>Looks a name up in a table, ignoring letter case and spaces around it.</summary>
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

    private static IEnumerable<(string, CountLimit?)> WithLimit(CountLimit? limit, params string[] names) =>
        names.Select(name => (name, limit));

    // This and the other Count methods return the limit that the token passes, or null.
    private CountLimit? CountToken(ref Utf8JsonReader reader)
    {
        if (frame.Part is not Part.Positions)
        {
            areas?.Count(ref reader);
        }

        switch (reader.TokenType)
        {
            case JsonTokenType.EndObject or JsonTokenType.EndArray:
                frame = outerFrames.Pop();
                return areas?.Areas > limits.Areas ? CountLimit.Areas : null;
            case JsonTokenType.PropertyName:
                return CountMember(ref reader);
            default:
                return CountValue(ref reader);
        }
    }

    private CountLimit? CountMember(ref Utf8JsonReader reader)
    {
        var name = reader.ValueSpan;
        if (outerFrames.Count == 1)
        {
            Member = reader.GetString();
            listLimit = Find(topLevelLists, name, null);
        }

        nextPart = PartOfMember(name);
        nextIsOperator = frame.Part is Part.Structure or Part.Values && OperatorLookahead.NamesOperator(name);
        if (nextPart is Part.Values && Ascii.EqualsIgnoreCase(name, "value"))
        {
            frame.BeforeValue ??= (vertices, positionTokens);
        }

        if (frame.Part is not Part.Structure)
        {
            return null;
        }

        members++;
        return members > MembersPerContainer * maxContainers ? Conditions : null;
    }

    private Part PartOfMember(ReadOnlySpan<byte> name)
    {
        var named = Find(Parts, name, otherwise: frame.Part);
        return (frame.Part, named) switch
        {
            (Part.Opaque, _) => Part.Opaque,
            (Part.Json, Part.Positions or Part.Uncounted) => Part.Opaque,
            (Part.Uncounted or Part.Json, Part.Values) => frame.Part,
            (Part.Structure or Part.Values, Part.Values) when frame.MayHoldArea is false => Part.Json,
            _ => named,
        };
    }

    private CountLimit? CountValue(ref Utf8JsonReader reader)
    {
        var token = reader.TokenType;
        if (nextIsOperator && !frame.IsList && token is JsonTokenType.String)
        {
            NoteOperator(reader.ValueSpan);
        }

        var opens = token is JsonTokenType.StartObject or JsonTokenType.StartArray;
        var part = frame.IsList ? frame.Part : nextPart;
        int? index = frame.IsList ? frame.Items++ : null;
        var exceeded = CountTopLevelItem(ref reader, index) ?? part switch
        {
            Part.Structure when opens => CountContainer(),
            Part.Positions when index == 0 && !opens => CountVertex(),
            Part.Positions => CountPositionToken(),
            Part.Uncounted or Part.Opaque => null,
            _ when index is { } position && token is not JsonTokenType.StartArray => CountListValue(position),
            _ => null,
        };
        if (opens)
        {
            outerFrames.Push(frame);
            frame = new() { Part = part, IsList = token is JsonTokenType.StartArray };
        }

        return exceeded;
    }

    private CountLimit? CountTopLevelItem(ref Utf8JsonReader reader, int? index)
    {
        if (listLimit is null)
        {
            return null;
        }

        var items = outerFrames.Count switch
        {
            // Most of these lists may also be sent as one text with commas.
            1 => reader.ValueSpan.Count((byte)','),
            2 => index ?? 0,
            _ => 0,
        };
        return items > listLimit.Max(limits) + Slack ? listLimit : null;
    }

    private CountLimit? CountContainer()
    {
        containers++;
        return containers > maxContainers ? Conditions : null;
    }

    // Some dialects write conditions as lists too, so the budget for conditions is added to that for values.
    private CountLimit? CountListValue(int index)
    {
        values++;
        var isListTooLong = index >= Math.Max(limits.ListValues, maxContainers);
        return isListTooLong || values > limits.ListValues + maxContainers ? CountLimit.ListValues : null;
    }

    private CountLimit? CountVertex()
    {
        vertices++;
        return vertices > limits.Vertices ? CountLimit.Vertices : CountPositionToken();
    }

    // This catches coordinates that are large without having many vertices, such as one endless position.
    private CountLimit? CountPositionToken()
    {
        positionTokens++;
        return positionTokens > Slack + (TokensPerVertex * (long)limits.Vertices) ? CountLimit.Vertices : null;
    }

    private void NoteOperator(ReadOnlySpan<byte> op)
    {
        frame.MayHoldArea = OperatorLookahead.MayHoldArea(op);
        if (frame is { MayHoldArea: false, BeforeValue: { } before })
        {
            vertices = before.Vertices;
            positionTokens = before.PositionTokens;
        }
    }

    /// <summary>Whether the coordinates being read are in the value of a condition whose operator, still ahead, takes no area.</summary>
    private bool IsPlainJsonValue(ReadOnlySpan<byte> rest)
    {
        var objectsInValue = 0;
        foreach (var open in outerFrames.Prepend(frame))
        {
            if (open.BeforeValue is not null)
            {
                return open.MayHoldArea is null && OperatorLookahead.ComparesJson(rest, objectsInValue);
            }

            objectsInValue += open.IsList ? 0 : 1;
        }

        return false;
    }

    /// <summary>An object or a list that is open.</summary>
    /// <param name="Part">What its tokens are counted as.</param>
    /// <param name="IsList">False for an object.</param>
    /// <param name="Items">How many of a list's items have begun.</param>
    /// <param name="MayHoldArea">For a condition, whether its operator allows an area. Null until the operator is read.</param>
    /// <param name="BeforeValue">For a condition, the counts when its <c>value</c> began. Null until then.</param>
    private record struct Frame(Part Part, bool IsList, int Items, bool? MayHoldArea, (long Vertices, long PositionTokens)? BeforeValue);
}
