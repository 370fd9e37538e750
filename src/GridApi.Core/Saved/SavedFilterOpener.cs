using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Settings;

namespace GridApi.Core.Saved;

/// <summary>Opens a stored filter on a grid as it is now, and as this caller sees it.</summary>
internal sealed class SavedFilterOpener(ApiSettings settings)
{
    public static Place Inside(SavedFilter saved, Place usedAt) => usedAt.Inside($"In the saved filter {Wording.Quote(saved.Name)}");

    public Filter? Open(SavedFilter saved, Grid grid, Place usedAt)
    {
        var place = Inside(saved, usedAt);
        var filter = StoredFormat.Read(saved, place);
        return RealNames.FindMissing(filter, grid).FirstOrDefault() is not { } missing ? filter : throw RequestException.Invalid(
            place,
            HasGone(missing)
                ? $"The field {Wording.Quote(missing.Text!)} has gone from the grid. Save the filter again without it."
                : "A field that it uses has gone, or is not available to you. Use another filter, or save it again without that field.");
    }

    /// <summary>Whether its text is readable and names nothing that may be hidden from the caller.</summary>
    public bool MayShow(SavedFilter saved, Grid grid)
    {
        try
        {
            return RealNames.FindMissing(StoredFormat.Read(saved, Place.Root), grid).All(HasGone);
        }
        catch (RequestException)
        {
            return false;
        }
    }

    // A hidden field is a column or is in the settings. A path may be hidden at any of its steps.
    private bool HasGone(MissingName missing) =>
        missing.Text is { } name && !name.Contains('.', StringComparison.Ordinal)
        && !missing.Grid.Table.Columns.Select(column => column.Name)
            .Concat(settings.Grids?.Where(it => it.Name == missing.Grid.Name).SelectMany(it => it.Fields).Select(it => it.Name) ?? [])
            .Contains(name, StringComparer.OrdinalIgnoreCase);
}
