using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Schema;

namespace GridApi.Core.Settings;

/// <summary>Joins the settings and the catalog into the grids that are served.</summary>
internal static class GridBuilder
{
    public static NameIndex<Grid> Build(Catalog catalog, ApiSettings settings) => new(
        settings.Grids?.Select(grid => Build(catalog, TableFinder.Find(catalog, grid.Table ?? grid.Name, grid.Place["table"]), grid))
            ?? TableFinder.OnSearchPath(catalog)
                .Where(table => !table.IsAuxiliary)
                .OrderBy(table => table.Name, StringComparer.Ordinal)
                .Select(table => Build(catalog, table, DefaultsFor(table, settings.Limits))),
        grid => grid.Name);

    private static GridSettings DefaultsFor(Table table, Limits limits)
    {
        var place = Place.Root["grids"][table.Name];
        return new(table.Name, place, limits)
        {
            Fields =
            [
                .. table.Columns.Where(column => RowMembers.IsTaken(column.Name)).Select(column =>
                    new FieldSettings(RowMembers.FreeName(column.Name, table), place["fields"][column.Name]) { Column = column.Name }),
            ],
        };
    }

    private static Grid Build(Catalog catalog, Table table, GridSettings settings)
    {
        var fields = new NameIndex<Field>(FieldBuilder.Build(catalog, table, settings), field => field.Name);
        return new()
        {
            Name = settings.Name,
            Table = table,
            Fields = fields,
            Key = KeyOf(table, fields, settings),
            Limits = settings.Limits,
            ShowsSql = settings.ShowsSql,
            DefaultSort = settings.DefaultSort,
            BreaksTiesAscending = settings.BreaksTiesAscending,
            NamedLeaves = settings.NamedLeaves,
        };
    }

    private static List<Field> KeyOf(Table table, NameIndex<Field> fields, GridSettings settings)
    {
        var key = new List<Field>();
        foreach (var (name, place) in settings.Key ?? table.PrimaryKey.Select(column => new FieldName(column, settings.Place["key"])))
        {
            var field = (settings.Key is null ? null : fields.FirstOrDefault(field => field.Name == name))
                ?? fields.FirstOrDefault(field => field.Column == name)
                ?? throw SettingFault.At(place, table.Columns.Any(column => column.Name == name) || settings.Fields.Any(f => f.Name == name)
                    ? $"The key {Wording.Quote(name)} is hidden, but every row carries its key. Show it, or name another key."
                    : Wording.Unknown("field", name, fields.Names));
            if (settings.Key is not null && !field.Type.IsOrdered)
            {
                throw SettingFault.At(place, $"{Wording.Quote(name)} is a {field.Type.Name}, which has no order. Name another key.");
            }

            key.Add(key.Contains(field) ? throw SettingFault.At(place, $"{Wording.Quote(name)} is given twice. Give it once.") : field);
        }

        return key;
    }
}
