using GridApi.Core.Grids;
using GridApi.Core.Schema;

namespace GridApi.Core.Settings;

/// <summary>
/// Normalizes the column names in a grid's settings to the table's own, where exactly one column matches. Unknown names are left for
/// later checks to reject.
/// </summary>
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
