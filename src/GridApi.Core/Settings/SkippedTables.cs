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
            if (names.ToList() is [_, ..] all)
            {
                var rest = all.Count > MaxNames ? $" and {all.Count - MaxNames} more" : "";
                lines.Add(sentence(string.Join(", ", all.Take(MaxNames)) + rest));
            }
        }

        if (settings.Grids is null || settings.Discovery.Schemas is not null)
        {
            var chosen = (settings.Discovery.Schemas is null ? catalog.SearchPath : catalog.ServedSchemas).ToHashSet();
            var served = grids.Select(grid => grid.Table.FullName).ToHashSet();
            var extensions = catalog.Schemas.Where(schema => schema.IsExtension).Select(schema => schema.Name).ToHashSet();
            var skipped = catalog.Tables.Where(table => !table.IsAuxiliary && !served.Contains(table.FullName)).ToList();
            var elsewhere = skipped.Where(table => !chosen.Contains(table.Schema) && !extensions.Contains(table.Schema))
                .CountBy(table => table.Schema)
                .ToList();
            Add(
                elsewhere.Select(schema => $"{schema.Key} ({schema.Value} {(schema.Value == 1 ? "table" : "tables")})"),
                names => $"Skipped other schemas: {names}. Serve one with --schema {elsewhere[0].Key}, or all with --schema '*'.");
            Add(
                skipped.Where(table => chosen.Contains(table.Schema)).Select(table => $"{table.Schema}.{table.Name}"),
                names => $"Skipped, since another grid has the name or restricts the table: {names}. " + (settings.Discovery.Schemas is null
                    ? "Name the schemas with --schema to serve each as schema.table."
                    : "Add a grid with that \"table\" to the settings."));
            var inScope = catalog.Schemas.Where(schema => chosen.Contains(schema.Name) || (grids.Count == 0 && !schema.IsExtension));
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
