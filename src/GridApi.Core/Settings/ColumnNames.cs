using GridApi.Core.Grids;
using GridApi.Core.Schema;

namespace GridApi.Core.Settings;

/// <summary>Spells the columns in a grid's settings as its table does, where only one fits. Unknown ones are left to be refused.</summary>
internal static class ColumnNames
{
    public static GridSettings Normalize(GridSettings grid, Table table)
    {
        var columns = new NameIndex<string>(table.Columns.Select(column => column.Name), name => name);
        List<FieldSettings> fields =
        [
            .. grid.Fields.Select(field =>
                field.Column is { } column ? field with { Name = field.Name.Trim(), Column = columns.Find(column) ?? column }
                : field with { Name = field.IsColumn ? columns.Find(field.Name) ?? field.Name : field.Name.Trim() }),
        ];
        var names = new NameIndex<string>(columns.Union(fields.Select(field => field.Name)), name => name);
        return grid with { Fields = fields, Key = grid.Key?.Select(key => key with { Text = names.Find(key.Text) ?? key.Text }).ToList() };
    }
}
