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
        if (CanonicalNames.FindMissing(filter, grid).FirstOrDefault() is not { } missing)
        {
            return filter;
        }

        var message = IsDropped(missing)
            ? $"The field {ErrorText.Quote(missing.Text!)} has gone from the grid. Save the filter again without it."
            : "A field that it uses has gone, or is not available to you. Use another filter, or save it again without that field.";
        throw RequestException.Invalid(path, message);
    }

    /// <summary>Whether its text is readable and names nothing that may be hidden from the caller.</summary>
    public bool MayShow(SavedFilter saved, Grid grid)
    {
        try
        {
            return CanonicalNames.FindMissing(StoredFormat.Read(saved, InputPath.Root), grid).All(IsDropped);
        }
        catch (RequestException)
        {
            return false;
        }
    }

    /// <summary>Whether the field surely no longer exists, as opposed to being hidden from the caller.</summary>
    private bool IsDropped(MissingName missing)
    {
        // A relation may be hidden, and so may any step of a path.
        if (missing.Text is not { } name || name.Contains('.', StringComparison.Ordinal))
        {
            return false;
        }

        // A field that is only hidden is still a column or is still in the settings.
        var columns = missing.Grid.Table.Columns.Select(column => column.Name)
            .Concat(missing.Grid.DeniedFields.Select(field => field.Name));
        var configured = (settings.Grids ?? []).Where(grid => grid.Name == missing.Grid.Name)
            .SelectMany(grid => grid.Fields)
            .Select(field => field.Name);
        return !columns.Concat(configured).Contains(name, StringComparer.OrdinalIgnoreCase);
    }
}
