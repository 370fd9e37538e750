using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Schema;

namespace GridApi.Core.Settings;

/// <summary>
/// Creates settings for each table that is served without being listed, so that later steps need only handle listed grids.
/// </summary>
internal static class GridDiscovery
{
    /// <summary>The settings with every served grid in <c>Grids</c>, and the defaults applied. Expanding again changes nothing.</summary>
    public static ApiSettings Expand(Catalog catalog, ApiSettings settings)
    {
        var discovery = settings.Discovery;
        if (settings.Grids is not null && discovery is { Schemas: null, Defaults: null })
        {
            return settings;
        }

        var replaced = ReplacedTables(catalog, discovery);
        var takenNames = discovery.Listed.Select(grid => grid.Name).ToHashSet(StringComparer.Ordinal);
        var discovered = Candidates(catalog, settings)
            .Where(candidate => !replaced.Contains(candidate.Table.FullName) && takenNames.Add(candidate.Name))
            .Select(candidate => SettingsFor(candidate.Name, candidate.Table, settings));
        var grids = (settings.Grids ?? []).Concat(discovered).Select(grid => WithColumnDefaults(catalog, grid, discovery.Defaults));
        var ordered = discovery.Schemas is null ? grids : grids.OrderBy(grid => grid.Name, StringComparer.Ordinal);
        return settings with { Grids = [.. ordered], Discovery = new() };
    }

    /// <summary>Applies <c>--editable</c>. A value in the settings file takes precedence.</summary>
    public static ApiSettings EditableByDefault(ApiSettings settings)
    {
        static GridSettings Editable(GridSettings grid) =>
            grid.Editing.IsEditable is null ? grid with { Editing = grid.Editing with { IsEditable = true, IsOptional = true } } : grid;

        var defaults = settings.Discovery.Defaults ?? new("", InputPath.Root["defaults"], settings.Limits);
        return settings with
        {
            Grids = settings.Grids?.Select(Editable).ToList(),
            Discovery = settings.Discovery with { Defaults = Editable(defaults) },
        };
    }

    /// <summary>The tables that are served by default, each with its grid's name.</summary>
    private static IEnumerable<(string Name, Table Table)> Candidates(Catalog catalog, ApiSettings settings)
    {
        if (settings.Discovery.Schemas is null)
        {
            var onPath = settings.Grids is null ? TableFinder.OnSearchPath(catalog).Where(table => !table.IsAuxiliary) : [];
            return onPath.OrderBy(table => table.Name, StringComparer.Ordinal).Select(table => (table.Name, table));
        }

        var bySchema = catalog.Tables.Where(table => !table.IsAuxiliary).ToLookup(table => table.Schema);
        return catalog.ServedSchemas.SelectMany(schema => bySchema[schema])
            .GroupBy(table => table.Name)
            .SelectMany(namesakes => namesakes.Select((table, index) => (index == 0 ? table.Name : $"{table.Schema}.{table.Name}", table)));
    }

    // The tables that a listed grid replaces. A listed grid under another name normally adds to the table's own grid, but replaces it if
    // it hides something that the table's own would show.
    private static HashSet<(string Schema, string Name)> ReplacedTables(Catalog catalog, DiscoverySettings discovery) =>
    [
        .. discovery.Listed.Where(grid => grid.Table is null || HidesSomething(grid))
            .Select(grid => TableFinder.TryFind(catalog, grid.Table ?? grid.Name))
            .OfType<Table>()
            .Select(table => table.FullName),
    ];

    private static bool HidesSomething(GridSettings grid) =>
        grid.OnlyListedFields || grid.RowFilter is not null || grid.Json.Has("roles")
        || grid.Fields.Any(field => field.IsHidden || field.Roles != Roles.Anyone);

    private static GridSettings SettingsFor(string name, Table table, ApiSettings settings)
    {
        var path = InputPath.Root["grids"][name];
        var renamed = table.Columns.Where(column => RowMembers.IsReserved(column.Name)).Select(column =>
            new FieldSettings(RowMembers.FreeName(column.Name, table), path["fields"][column.Name]) { Column = column.Name });
        return (settings.Discovery.Defaults ?? new(name, path, settings.Limits)) with
        {
            Name = name,
            Path = path,
            Source = table,
            Json = new(default, path),
            Fields = [.. renamed],
            DefaultSort = [],
        };
    }

    /// <summary>Adds the defaults that name columns, where the table has those columns.</summary>
    private static GridSettings WithColumnDefaults(Catalog catalog, GridSettings grid, GridSettings? defaults)
    {
        if (defaults is null or { Fields: [], DefaultSort: [] })
        {
            return grid;
        }

        var table = TableFinder.Find(catalog, grid);
        var columns = new NameIndex<Column>(table.Columns, column => column.Name);
        var fields = ColumnNames.Normalize(grid, table).Fields.ToList();
        foreach (var fieldDefaults in defaults.Fields)
        {
            if (columns.Find(fieldDefaults.Column ?? fieldDefaults.Name) is not { } column)
            {
                continue;
            }

            var index = fields.FindIndex(field => field.IsColumn && (field.Column ?? field.Name) == column.Name);
            if (index >= 0)
            {
                fields[index] = Merge(fields[index], fieldDefaults, grid);
            }
            else if (!grid.OnlyListedFields)
            {
                fields.Add(fieldDefaults);
            }
        }

        bool CanSortBy(SortItem item) => columns.Find(item.Field.Text) is { Type.Kind: not FieldType.Geometry } column
            && !grid.OnlyListedFields
            && !fields.Exists(field => columns.Find(field.Column ?? field.Name) == column
                && (field.IsHidden || field.IsSortable is false || field.Column is not null));

        var takesSort = !grid.Json.Has("defaultSort") && defaults.DefaultSort.All(CanSortBy);
        return grid with { Fields = fields, DefaultSort = takesSort ? defaults.DefaultSort : grid.DefaultSort };
    }

    // Each member is merged by itself, so that giving a column a label does not show what the defaults hide.
    private static FieldSettings Merge(FieldSettings listed, FieldSettings fieldDefaults, GridSettings grid)
    {
        var fieldJson = grid.Json["fields"][listed.Name];
        return listed with
        {
            IsHidden = fieldJson.Has("hidden") ? listed.IsHidden : fieldDefaults.IsHidden,
            Roles = fieldJson.Has("roles") ? listed.Roles : fieldDefaults.Roles,
            Label = listed.Label ?? fieldDefaults.Label,
            IsFilterable = listed.IsFilterable ?? fieldDefaults.IsFilterable,
            IsSortable = listed.IsSortable ?? fieldDefaults.IsSortable,
            IsSearchable = listed.IsSearchable ?? fieldDefaults.IsSearchable,
            Editing = listed.Editing with { IsEditable = listed.Editing.IsEditable ?? fieldDefaults.Editing.IsEditable },
        };
    }
}
