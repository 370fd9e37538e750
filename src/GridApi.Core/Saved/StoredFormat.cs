using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using GridApi.Core.Dialects.Gridless;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Input;

namespace GridApi.Core.Saved;

/// <summary>
/// How a filter is stored: its canonical JSON, and a string of marks. A mark is one character of bit flags for a node, in pre-order,
/// with what the JSON cannot express. With the marks, a filter counts towards the limits as it did in its dialect. Every release must
/// read every earlier version of this format.
/// </summary>
internal static class StoredFormat
{
    public const int Version = 1;

    public const int MaxJsonDepth = 1000;

    private const int OneConditionBit = 1;
    private const int NotIsFlagBit = 2;
    private const int KeptByFacetsBit = 4;
    private const int FoldsLikeBrowserBit = 8;
    private const int IgnoresFractionBit = 16;
    private const int UsTextBit = 32;

    public static SavedFilter Write(SavedFilter saved, Filter? filter)
    {
        var text = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(
            text, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, MaxDepth = MaxJsonDepth }))
        {
            CanonicalWriter.Write(filter, json);
        }

        return saved with
        {
            Format = Version,
            Filter = Encoding.UTF8.GetString(text.WrittenSpan),
            Marks = string.Concat(FilterTree.Nodes(filter).Select(MarkOf)),
        };
    }

    /// <summary>Reads a stored filter. It needs no grid, so this works even where the filter's fields no longer exist.</summary>
    public static Filter? Read(SavedFilter saved, InputPath path)
    {
        var markIndex = 0;
        return ReadNode(Parse(saved, path));

        Filter? ReadNode(InputValue node)
        {
            if (node.IsNull)
            {
                return null;
            }

            var mark = markIndex < saved.Marks.Length ? saved.Marks[markIndex++] - '0' : 0;
            Filter? filter = node switch
            {
                _ when node.Has("op") => ReadCondition(node),
                _ when node.Has("and") => GroupFilter.Of(path, Junction.And, node["and"].Items().Select(ReadNode)),
                _ when node.Has("or") => GroupFilter.Of(path, Junction.Or, node["or"].Items().Select(ReadNode)),
                _ when node.Has("not") => ReadNot(node["not"], mark),
                _ when node.Has("search") => SearchFilter.Read(node["search"], UnboundFilterReader.LoosestLimits),
                _ => SavedReference.Read(node["saved"]),
            };
            if (filter is LeafFilter leaf)
            {
                filter = leaf with { IgnoresFraction = (mark & IgnoresFractionBit) != 0, MatchesUsText = (mark & UsTextBit) != 0 };
            }

            return filter is null ? null : filter with
            {
                IsOneCondition = (mark & OneConditionBit) != 0,
                IsKeptByFacets = (mark & KeptByFacetsBit) != 0,
                FoldsLikeBrowser = (mark & FoldsLikeBrowserBit) != 0,
            };
        }

        Filter? ReadNot(InputValue operand, int mark) =>
            ReadNode(operand) is { } inner ? new NotFilter(path, inner) { IsFlag = (mark & NotIsFlagBit) != 0 } : null;

        Filter ReadCondition(InputValue node)
        {
            var op = node["op"].AsString();
            var field = FieldName.Read(node["field"]);
            if (op is "any" or "none")
            {
                return new RelationFilter(path, field, op is "none", ReadNode(node["value"]));
            }

            var builtIn = Operators.Find(op);
            return new LeafFilter(path, field, builtIn ?? Operators.Custom, node["value"])
            {
                CustomOp = builtIn is null ? op : null,
                IgnoreCase = node["ignoreCase"].OptionalBoolean(),
                IgnoreAccents = node["ignoreAccents"].OptionalBoolean(),
            };
        }
    }

    private static InputValue Parse(SavedFilter saved, InputPath path)
    {
        if (saved.Format != Version)
        {
            throw RequestException.Invalid(path, "A later release of GridApi stored it. Upgrade this server, or save it again.");
        }

        try
        {
            return new(JsonElement.Parse(saved.Filter, new() { MaxDepth = MaxJsonDepth }), path);
        }
        catch (JsonException)
        {
            throw RequestException.Invalid(path, "Its stored text is damaged. Save it again.");
        }
    }

    private static char MarkOf(Filter node) => (char)('0'
        + (node.IsOneCondition ? OneConditionBit : 0)
        + (node is NotFilter { IsFlag: true } ? NotIsFlagBit : 0)
        + (node.IsKeptByFacets ? KeptByFacetsBit : 0)
        + (node.FoldsLikeBrowser ? FoldsLikeBrowserBit : 0)
        + (node is LeafFilter { IgnoresFraction: true } ? IgnoresFractionBit : 0)
        + (node is LeafFilter { MatchesUsText: true } ? UsTextBit : 0));
}
