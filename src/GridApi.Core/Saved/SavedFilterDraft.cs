using System.Text.Json;
using GridApi.Core.Dialects;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Requests;
using NodaTime;

namespace GridApi.Core.Saved;

/// <summary>A filter as it is sent to be saved.</summary>
internal sealed record SavedFilterDraft(string Name, bool? IsShared, DateTimeZone Zone)
{
    /// <summary>What a reply adds. They are passed over, so that a client can send back what it was given.</summary>
    private static readonly string[] ReplyMembers = ["id", "mine", "createdAt", "updatedAt", "problem"];

    /// <summary>False where the stored filter stays as it is.</summary>
    public bool HasFilter { get; private init; }

    public Filter? Filter { get; private init; }

    public static SavedFilterDraft Read(InputValue body, Grid grid, SavedFilter? stored)
    {
        body.AllowOnly(["name", "filter", "filters", "shared", "dialect", "timeZone", .. ReplyMembers]);
        var context = QueryReader.ReadContext(body, grid);
        var draft = new SavedFilterDraft(ReadName(body["name"]), body["shared"].OptionalBoolean(), context.Zone);
        var (filter, list) = (body["filter"], body["filters"]);
        if (!list.IsNull)
        {
            return filter.IsNull
                ? draft with { HasFilter = true, Filter = ReadList(list, body["dialect"], context) }
                : throw list.Invalid("Give 'filter' or 'filters', not both.");
        }

        if (stored is not null && (filter.IsMissing || IsSame(filter, stored)))
        {
            return draft;
        }

        return filter.IsMissing
            ? throw filter.Expected("a filter, or a list of them in 'filters'")
            : draft with { HasFilter = true, Filter = FilterReader.Read(filter, body["dialect"], context) };
    }

    private static string ReadName(InputValue input) =>
        (input.IsString ? input.AsString().Trim() : throw input.Expected("a name")) is { Length: > 0 and <= SavedFilter.MaxNameLength } name
            ? name
            : throw input.Expected($"a name of 1 to {SavedFilter.MaxNameLength} characters");

    private static GroupFilter? ReadList(InputValue list, InputValue dialect, DialectContext context) =>
        GroupFilter.Of(list.Path, Junction.And, list.Items().Select(item => FilterReader.Read(item, dialect, context)));

    // Read anew it would lose its marks, and might no longer be within the limits.
    private static bool IsSame(InputValue filter, SavedFilter stored)
    {
        try
        {
            return JsonElement.DeepEquals(filter.Json, JsonElement.Parse(stored.Filter, new() { MaxDepth = StoredFormat.MaxJsonDepth }));
        }
        catch (Exception error) when (error is JsonException or ArgumentOutOfRangeException)
        {
            return false;
        }
    }
}
