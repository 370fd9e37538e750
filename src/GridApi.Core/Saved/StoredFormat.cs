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
/// How a filter is stored: its canonical JSON, and a character for each node, parents first, with what that JSON cannot say.
/// With those marks a filter counts towards the limits as it did in its dialect. Every release must read every earlier version.
/// </summary>
internal static class StoredFormat
{
    public const int Version = 1;

    public const int MaxJsonDepth = 1000;

    private const int OneCondition = 1;
    private const int Flag = 2;
    private const int Fieldless = 4;
    private const int Dialect = 8;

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

    /// <summary>It needs no grid, so a filter opens even where its fields have gone.</summary>
    public static Filter? Read(SavedFilter saved, InputPath path)
    {
        var count = 0;
        return ReadNode(Parse(saved, path));

        Filter? ReadNode(InputValue node)
        {
            if (node.IsNull)
            {
                return null;
            }

            var mark = count < saved.Marks.Length ? saved.Marks[count++] - '0' : 0;
            Filter? filter =
                node.Has("op") ? ReadTest(node)
                : node.Has("and") ? GroupFilter.Of(path, Junction.And, node["and"].Items().Select(ReadNode))
                : node.Has("or") ? GroupFilter.Of(path, Junction.Or, node["or"].Items().Select(ReadNode))
                : node.Has("not") ? ReadNode(node["not"]) is { } inner ? new NotFilter(path, inner) { IsFlag = (mark & Flag) != 0 } : null
                : node.Has("search") ? SearchFilter.Read(node["search"], UnboundFilterReader.Widest)
                : SavedReference.Read(node["saved"]);
            return filter is null ? null : filter with
            {
                IsOneCondition = (mark & OneCondition) != 0,
                IsFieldless = (mark & Fieldless) != 0,
                IsDialect = (mark & Dialect) != 0,
            };
        }

        Filter ReadTest(InputValue node) => node["op"].AsString() is var op && op is "any" or "none"
            ? new RelationFilter(path, FieldName.Read(node["field"]), op is "none", ReadNode(node["value"]))
            : new LeafFilter(path, FieldName.Read(node["field"]), Operators.Find(op) ?? Operators.Custom, node["value"])
            {
                CustomOp = Operators.Find(op) is null ? op : null,
                IgnoreCase = node["ignoreCase"].OptionalBoolean(),
                IgnoreAccents = node["ignoreAccents"].OptionalBoolean(),
            };
    }

    private static InputValue Parse(SavedFilter saved, InputPath path)
    {
        try
        {
            return saved.Format == Version
                ? new(JsonElement.Parse(saved.Filter, new() { MaxDepth = MaxJsonDepth }), path)
                : throw RequestException.Invalid(path, "A later release of GridApi stored it. Upgrade this server, or save it again.");
        }
        catch (JsonException)
        {
            throw RequestException.Invalid(path, "Its stored text is damaged. Save it again.");
        }
    }

    private static char MarkOf(Filter node) => (char)('0'
        + (node.IsOneCondition ? OneCondition : 0) + (node is NotFilter { IsFlag: true } ? Flag : 0) + (node.IsFieldless ? Fieldless : 0)
        + (node.IsDialect ? Dialect : 0));
}
