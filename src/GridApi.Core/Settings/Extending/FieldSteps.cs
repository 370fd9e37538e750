using GridApi.Core.Grids;
using GridApi.Core.Schema;

namespace GridApi.Core.Settings.Extending;

/// <summary>
/// Runs the application's field steps and writes their changes into the settings, so that they are validated and enforced like any
/// other setting.
/// </summary>
internal static class FieldSteps
{
    public static ApiSettings Run(Catalog catalog, ApiSettings settings)
    {
        var steps = settings.Extensions.FieldSteps;
        if (steps.Count == 0)
        {
            return settings;
        }

        var grids = GridBuilder.Build(catalog, settings);
        return settings with
        {
            Grids = [.. GridBuilder.TablesOf(catalog, settings).Select(each => Run(steps, grids.Find(each.Settings.Name)!, each.Settings))],
            Extensions = settings.Extensions with { FieldSteps = [] },
        };
    }

    private static GridSettings Run(IReadOnlyList<Action<GridField>> steps, Grid grid, GridSettings settings)
    {
        var listed = new OrderedDictionary<string, FieldSettings>(settings.Fields.Select(field => KeyValuePair.Create(field.Name, field)));
        foreach (var field in grid.Fields)
        {
            var enriched = new GridField(grid, field);
            foreach (var step in steps)
            {
                step(enriched);
            }

            listed[field.Name] =
                enriched.ApplyTo(listed.GetValueOrDefault(field.Name) ?? new(field.Name, settings.Path["fields"][field.Name]));
        }

        return settings with { Fields = [.. listed.Values] };
    }
}
