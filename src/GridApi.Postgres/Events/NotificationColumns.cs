using GridApi.Core.Access;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Events;

/// <summary>
/// The columns that a table's notices carry: the keys of its grids, those that lead back to the rows that depend on it, and those that
/// tell whose a row was.
/// </summary>
internal static class NotificationColumns
{
    public static List<Column> Of(Table table, ServedGrids served)
    {
        bool IsOver(Grid grid) => grid.Table.FullName == table.FullName;
        var grids = served.Unrestricted;
        var names = grids.Where(IsOver).SelectMany(grid => grid.Key)
            .Concat(grids.SelectMany(GridDependencies.Of).Select(way => way.Relation)
                .Where(relation => IsOver(relation.Target)).SelectMany(relation => relation.On.Select(pair => pair.Other)))
            .Select(field => field.Column)
            .Concat(served.Filters.Where(filter => IsOver(filter.Grid)).SelectMany(filter => filter.VisibilityColumns?.Columns ?? []))
            .Concat(grids.Where(IsOver).SelectMany(grid => grid.Table.Query?.Tested ?? []))
            .ToHashSet();
        return [.. table.Columns.Where(column => names.Contains(column.Name))];
    }

    /// <summary>The SQL for one row of a notice, as jsonb.</summary>
    public static string RowSql(IEnumerable<Column> columns, string alias) =>
        $"pg_catalog.to_jsonb(ARRAY[{string.Join(", ", columns.Select(column => TextOf(column, alias)))}]::text[])";

    // JSON's dates do not follow the writer's DateStyle, and the text of money follows its locale.
    private static string TextOf(Column column, string alias) => (column.Type, $"{alias}.{SqlNames.Quote(column.Name)}") switch
    {
        ({ Kind: FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz }, var cell) => $"pg_catalog.to_jsonb({cell}) #>> '{{}}'",
        (var type, var cell) when type.Is("money") => $"{cell}::numeric::text",
        (_, var cell) => $"{cell}::text",
    };
}
