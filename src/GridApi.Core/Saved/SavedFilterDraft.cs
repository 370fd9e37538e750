using System.Text.Json;
using GridApi.Core.Dialects;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Requests;
using NodaTime;

namespace GridApi.Core.Saved;

/// <summary>The body of a request that creates or updates a saved filter.</summary>
internal sealed record SavedFilterDraft(string Name, bool? IsShared, DateTimeZone Zone)
{
    /// <summary>The members that only a reply has. They are ignored, so that a client can send back what it was given.</summary>
    private static readonly string[] ReplyMembers = ["id", "mine", "createdAt", "updatedAt", "problem"];

    /// <summary>Whether the request sets a filter. If not, the stored filter stays as it is.</summary>
    public bool HasFilter { get; private init; }

    public Filter? Filter { get; private init; }

    public static SavedFilterDraft Read(InputValue body, Grid grid, SavedFilter? stored)
    {
        body.AllowOnly(["name", "filter", "filters", "shared", "dialect", "timeZone", .. ReplyMembers]);
        var context = QueryReader.ReadContext(body, grid);
        var draft = new SavedFilterDraft(ReadName(body["name"]), body["shared"].OptionalBoolean(), context.Zone);
        var filter = body["filter"];
        var list = body["filters"];
        if (!list.IsNull)
        {
            if (!filter.IsNull)
            {
                throw list.Invalid("Give 'filter' or 'filters', not both.");
            }

            return draft with { HasFilter = true, Filter = ReadList(list, body["dialect"], context) };
        }

        if (stored is not null && (filter.IsMissing || IsSame(filter, stored)))
        {
            return draft;
        }

        if (filter.IsMissing)
        {
            throw filter.Expected("a filter, or a list of them in 'filters'");
        }

        return draft with { HasFilter = true, Filter = FilterReader.Read(filter, body["dialect"], context) };
    }

    private static string ReadName(InputValue input)
    {
        if (!input.IsString)
        {
            throw input.Expected("a name");
        }

        var name = input.AsString().Trim();
        if (name.Length is 0 or > SavedFilter.MaxNameLength)
        {
            throw input.Expected($"a name of 1 to {SavedFilter.MaxNameLength} characters");
        }

        return name;
    }

    private static GroupFilter? ReadList(InputValue list, InputValue dialect, DialectContext context) =>
        GroupFilter.Of(list.Path, Junction.And, list.Items().Select(item => FilterReader.Read(item, dialect, context)));

    // A filter that is sent back unchanged is not read again. It would lose the stored marks that make several leaves count as one
    // condition, and might then exceed the limits.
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
