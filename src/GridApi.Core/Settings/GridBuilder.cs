using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Schema;

namespace GridApi.Core.Settings;

/// <summary>Joins the settings and the catalog into the grids that are served.</summary>
internal static class GridBuilder
{
    /// <summary>Columns and computed fields come first, then the relations between them, then the paths and rollups along those.</summary>
    public static NameIndex<Grid> Build(Catalog catalog, ApiSettings settings)
    {
        var built = TablesOf(catalog, settings)
            .Select(served => (Grid: Build(catalog, served.Table, served.Settings), served.Settings))
            .ToList();
        var grids = new NameIndex<Grid>(built.Select(served => served.Grid), grid => grid.Name);
        if (settings.Extensions.NamedLeaves.FirstOrDefault(added => !grids.Names.Contains(added.Grid)) is (string name, var strayLeaf))
        {
            throw SettingError.At(InputPath.Root["grids"][name]["filters"][strayLeaf.Name], ErrorText.Unknown("grid", name, grids.Names));
        }

        var candidates = RelationCandidate.Among(grids);
        foreach (var (grid, gridSettings) in built)
        {
            grid.Relations = RelationBuilder.Build(grid, gridSettings, [.. candidates[grid]], grids);
        }

        JunctionBuilder.AddTo(grids);
        var related = new RelatedFieldBuilder(catalog, built.ToDictionary());
        foreach (var (grid, gridSettings) in built)
        {
            grid.Fields = new([.. grid.Fields, .. related.Build(grid)], field => field.Name);
            grid.Tree = gridSettings.Tree is null ? null : TreeBuilder.Build(grid, gridSettings.Tree);
            grid.Display = DisplayField.Choose(grid, gridSettings);
        }

        foreach (var (grid, gridSettings) in built)
        {
            grid.Editing = EditingBuilder.Build(catalog, grid, gridSettings);
        }

        return grids;
    }

    /// <summary>Each table that is served, with the settings that it has or gets by default.</summary>
    public static IEnumerable<(Table Table, GridSettings Settings)> TablesOf(Catalog catalog, ApiSettings settings) =>
        from grid in GridDiscovery.Expand(catalog, settings).Grids!
        let table = TableFinder.Find(catalog, grid)
        select (table, ColumnNames.Normalize(grid, table) with { Extensions = settings.Extensions });

    private static Grid Build(Catalog catalog, Table table, GridSettings settings)
    {
        var fields = new NameIndex<Field>(FieldBuilder.Build(catalog, table, settings), field => field.Name);
        return new()
        {
            Name = settings.Name,
            SchemaVersion = $"{catalog.Fingerprint} {settings.Name}",
            Table = table,
            ListedSchema = catalog.ServedSchemas.Count > 1 && catalog.ServedSchemas.Contains(table.Schema) ? table.Schema : null,
            Fields = fields,
            Key = KeyOf(table, fields, settings),
            Limits = settings.Limits,
            Roles = settings.Roles,
            ShowsSql = settings.ShowsSql,
            DefaultSort = settings.DefaultSort,
            BreaksTiesAscending = settings.BreaksTiesAscending,
            StaleSeconds = settings.StaleSeconds,
            NamedLeaves = LeavesOf(settings),
            Extensions = settings.Extensions,
        };
    }

    private static Dictionary<string, INamedLeaf> LeavesOf(GridSettings settings)
    {
        var leaves = settings.NamedLeaves.ToDictionary(leaf => leaf.Key, INamedLeaf (leaf) => leaf.Value, StringComparer.OrdinalIgnoreCase);
        foreach (var (_, leaf) in settings.Extensions.NamedLeaves.Where(added => added.Grid == settings.Name))
        {
            if (!leaves.TryAdd(leaf.Name, leaf))
            {
                throw SettingError.At(
                    settings.Path["filters"][leaf.Name], "The host adds a leaf of this name too. Rename one of the two.");
            }
        }

        return leaves;
    }

    private static List<Field> KeyOf(Table table, NameIndex<Field> fields, GridSettings settings)
    {
        if (settings.Key is null && table is { PrimaryKey: [], Query: null })
        {
            // Every row carries its key, so a unique index serves only where everyone may read its fields.
            var unique = SortBinder.UniqueFields(table, fields) ?? [];
            return unique.TrueForAll(field => field is { ReaderRoles: [], Type.IsOrdered: true }) ? unique : [];
        }

        var key = new List<Field>();
        foreach (var (name, path) in settings.Key ?? table.PrimaryKey.Select(column => new FieldName(column, settings.Path["key"])))
        {
            if (settings.Key is not null && settings.Fields.Any(field => field.Name == name && field.IsRelated))
            {
                throw SettingError.At(path, $"{ErrorText.Quote(name)} is a path or a rollup. Name the grid's own columns as its key.");
            }

            var byName = settings.Key is null ? null : fields.FirstOrDefault(field => field.Name == name);
            var field = byName ?? fields.FirstOrDefault(field => field.Column == name);
            if (field is null)
            {
                var isHidden = table.Columns.Any(column => column.Name == name) || settings.Fields.Any(listed => listed.Name == name);
                var message = isHidden
                    ? $"The key {ErrorText.Quote(name)} is hidden, but every row carries its key. Show it, or name another key."
                    : ErrorText.Unknown("field", name, fields.Names);
                throw SettingError.At(path, message);
            }
            if (settings.Key is not null && !field.Type.IsOrdered)
            {
                throw SettingError.At(path, $"{ErrorText.Quote(name)} is a {field.Type.Name}, which has no order. Name another key.");
            }

            if (key.Contains(field))
            {
                throw SettingError.At(path, $"{ErrorText.Quote(name)} is given twice. Give it once.");
            }
            key.Add(field);
        }

        return key;
    }
}
