using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Settings;

namespace GridApi.Core.Saved;

/// <summary>Opens a stored filter on a grid as it is now, and as this caller sees it.</summary>
internal sealed class SavedFilterOpener(ApiSettings settings)
{
    public static InputPath Inside(SavedFilter saved, InputPath usedAt) =>
        usedAt.Inside($"In the saved filter {ErrorText.Quote(saved.Name)}");

    public Filter? Open(SavedFilter saved, Grid grid, InputPath usedAt)
    {
        var path = Inside(saved, usedAt);
        var filter = StoredFormat.Read(saved, path);
        return CanonicalNames.FindMissing(filter, grid).FirstOrDefault() is not { } missing ? filter : throw RequestException.Invalid(
            path,
            HasGone(missing)
                ? $"The field {ErrorText.Quote(missing.Text!)} has gone from the grid. Save the filter again without it."
                : "A field that it uses has gone, or is not available to you. Use another filter, or save it again without that field.");
    }

    /// <summary>Whether its text is readable and names nothing that may be hidden from the caller.</summary>
    public bool MayShow(SavedFilter saved, Grid grid)
    {
        try
        {
            return CanonicalNames.FindMissing(StoredFormat.Read(saved, InputPath.Root), grid).All(HasGone);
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
