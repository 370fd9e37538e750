using GridApi.Core.Grids;
using GridApi.Core.Schema;

namespace GridApi.Core.Settings;

/// <summary>Describes the tables that discovery left out, and how to serve them. Startup and <c>init</c> print this.</summary>
internal static class SkippedTables
{
    private const int MaxNames = 8;

    /// <summary>One line for each cause. There are none where the settings list their grids and name no schema.</summary>
    public static List<string> Describe(Catalog catalog, ApiSettings settings, NameIndex<Grid> grids)
    {
        var lines = new List<string>();
        void Add(IEnumerable<string> names, Func<string, string> sentence)
        {
            if (names.ToList() is [_, ..] allNames)
            {
                var rest = allNames.Count > MaxNames ? $" and {allNames.Count - MaxNames} more" : "";
                lines.Add(sentence(string.Join(", ", allNames.Take(MaxNames)) + rest));
            }
        }

        if (settings.Grids is null || settings.Discovery.Schemas is not null)
        {
            var servedSchemas = (settings.Discovery.Schemas is null ? catalog.SearchPath : catalog.ServedSchemas).ToHashSet();
            var served = grids.Select(grid => grid.Table.FullName).ToHashSet();
            var extensionSchemas = catalog.Schemas.Where(schema => schema.IsExtension).Select(schema => schema.Name).ToHashSet();
            var skipped = catalog.Tables.Where(table => !table.IsAuxiliary && !served.Contains(table.FullName)).ToList();
            var otherSchemas = skipped.Where(table => !servedSchemas.Contains(table.Schema) && !extensionSchemas.Contains(table.Schema))
                .CountBy(table => table.Schema)
                .ToList();
            Add(
                otherSchemas.Select(schema => $"{schema.Key} ({schema.Value} {(schema.Value == 1 ? "table" : "tables")})"),
                names => $"Skipped other schemas: {names}. Serve one with --schema {otherSchemas[0].Key}, or all with --schema '*'.");
            Add(
                skipped.Where(table => servedSchemas.Contains(table.Schema)).Select(table => $"{table.Schema}.{table.Name}"),
                names => $"Skipped, since another grid has the name or restricts the table: {names}. " + (settings.Discovery.Schemas is null
                    ? "Name the schemas with --schema to serve each as schema.table."
                    : "Add a grid with that \"table\" to the settings."));
            var inScope = catalog.Schemas.Where(schema => servedSchemas.Contains(schema.Name) || (grids.Count == 0 && !schema.IsExtension));
            foreach (var schema in inScope)
            {
                var grant = schema.IsUsable ? "SELECT on them" : "USAGE on the schema and SELECT on them";
                Add(schema.Unreadable, names => $"Skipped in {schema.Name}, since the role may not read them: {names}. Grant it {grant}.");
            }
        }

        var optional = GridDiscovery.Expand(catalog, settings).Grids!.Where(grid => grid.Editing is { IsEditable: true, IsOptional: true });
        var readOnly = optional.Select(grid => grids.Find(grid.Name)!).Where(grid => grid.Editing is null).ToList();
        Add(
            readOnly.Where(grid => grid.Key.Count == 0).Select(grid => grid.Name),
            names => $"Read-only for lack of a key: {names}. To edit one, give it a \"key\" in the settings.");
        Add(
            readOnly.Where(grid => grid.Key.Count > 0).Select(grid => grid.Name),
            names => $"Read-only, since the role cannot write to them: {names}. Grant it INSERT, UPDATE and DELETE.");
        return lines;
    }
}
