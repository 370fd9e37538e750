using GridApi.Core.Access;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Events;

/// <summary>
/// The columns that a table's notifications carry: the keys of its grids, the columns that join it to the rows that depend on it, and
/// the visibility columns, which decide who may see a row.
/// </summary>
internal static class NotificationColumns
{
    public static List<Column> Of(Table table, ServedGrids served)
    {
        bool IsOver(Grid grid) => grid.Table.FullName == table.FullName;
        var grids = served.Unrestricted;
        var names = grids.Where(IsOver).SelectMany(grid => grid.Key)
            .Concat(grids.SelectMany(GridDependencies.Of).Select(path => path.Relation)
                .Where(relation => IsOver(relation.Target)).SelectMany(relation => relation.On.Select(pair => pair.Other)))
            .Select(field => field.Column)
            .Concat(served.Filters.Where(filter => IsOver(filter.Grid)).SelectMany(filter => filter.VisibilityColumns?.Columns ?? []))
            .Concat(grids.Where(IsOver).SelectMany(grid => grid.Table.Query?.FilteredColumns ?? []))
            .Concat(served.Catalog.Grants.SelectMany(role => role.Policies.GetValueOrDefault(table.FullName)?.Columns ?? []))
            .ToHashSet();
        return [.. table.Columns.Where(column => names.Contains(column.Name))];
    }

    /// <summary>The SQL for one row of a notification, as jsonb.</summary>
    public static string RowSql(IEnumerable<Column> columns, string alias) =>
        $"pg_catalog.to_jsonb(ARRAY[{string.Join(", ", columns.Select(column => TextOf(column, alias)))}]::text[])";

    // Dates go through JSON and money through numeric, so that their text does not depend on the writer's DateStyle or locale.
    private static string TextOf(Column column, string alias)
    {
        var cell = $"{alias}.{SqlNames.Quote(column.Name)}";
        return column.Type switch
        {
            { Kind: FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz } => $"pg_catalog.to_jsonb({cell}) #>> '{{}}'",
            var type when type.Is("money") => $"{cell}::numeric::text",
            _ => $"{cell}::text",
        };
    }
}
