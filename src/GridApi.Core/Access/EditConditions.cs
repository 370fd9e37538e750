using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Settings;
using NodaTime;

namespace GridApi.Core.Access;

/// <summary>Puts a caller's claims into the <c>editableWhen</c> filters of a grid and its fields.</summary>
internal static class EditConditions
{
    /// <summary>The claims that the grid's conditions use. Without <c>auth</c>, any is an error.</summary>
    public static IEnumerable<string> ClaimsOf(Grid grid, bool hasAuth)
    {
        var conditions = grid.Editing?.Fields.Values.Select(field => field.When).Append(grid.Editing.When) ?? [];
        foreach (var filter in conditions.Select(when => when?.Filter).OfType<Filter>())
        {
            foreach (var claim in ClaimFilters.NamesIn(filter))
            {
                if (!hasAuth)
                {
                    throw SettingError.At(filter.Path, ClaimValues.NeedsAuth(claim));
                }

                yield return claim;
            }
        }
    }

    public static GridEditing? Fill(GridEditing? editing, Caller caller) => editing is null ? null : editing with
    {
        When = Fill(editing.When, caller),
        Fields = editing.Fields.ToDictionary(field => field.Key, field => field.Value with { When = Fill(field.Value.When, caller) }),
    };

    private static EditableWhen? Fill(EditableWhen? when, Caller caller)
    {
        if (when is null)
        {
            return null;
        }

        try
        {
            var filled = ClaimFilters.Fill(when.Filter, when.Grid, caller);
            FilterBinder.Bind(filled, new(when.Grid, DateTimeZone.Utc));
            return when with { Filter = filled, HasClaims = ClaimFilters.NamesIn(when.Filter).Any() };
        }
        catch (RequestException)
        {
            // A claim is missing or invalid, or the caller's database role cannot read a field, so nothing may be edited. "The key is
            // null" says that, since every row that an edit can find has a key.
            var path = when.Filter.Path;
            return when with { Filter = new LeafFilter(path, new(when.Grid.Key[0].Name, path), Op.IsNull, new(default, path)) };
        }
    }
}
