using GridApi.Core.Areas;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Postgres.Bulk;
using GridApi.Postgres.Editing;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Importing;

/// <summary>Writes the statements that move a range of staged rows into the grid's table.</summary>
internal sealed class StagingSql(Grid grid, SetSql sets)
{
    /// <summary>
    /// The INSERT or UPDATE for a shape's rows from one number to another. A row with a value that its column would alter is left
    /// out, which shows in the count.
    /// </summary>
    public (string Sql, SqlScope Scope) Write(RowShape shape, int first, int last)
    {
        var scope = sets.NewScope();
        var isUpdate = shape.Action is ChangeAction.Update;
        var keyParts = isUpdate ? grid.Key.Count : 0;
        var cells = shape.Fields.Select((field, index) => (Field: field, Sql: Value(field, keyParts + index, isUpdate))).ToList();
        var where = string.Join(" AND ", cells.Select(cell => KeepsValue(cell.Field, cell.Sql)).OfType<string>()
            .Prepend(FormattableString.Invariant($"s.shape = {shape.Id} AND s.number BETWEEN {first} AND {last}")));
        var from = $"FROM {StagingTable.Name} AS s WHERE {where}";
        if (isUpdate)
        {
            var set = string.Join(", ", cells.Select(cell => $"{SqlNames.Quote(cell.Field.Column!)} = {cell.Sql}"));
            var sameKey = sets.HasKey(SetSql.TargetAlias, scope, (field, index) => SetSql.AsKeyPart($"s.c{index}", field));
            return ($"UPDATE {sets.Target} SET {set} {from} AND {sameKey}", scope);
        }

        var assignments = shape.Fields.Select(field => new Assignment(field, null));
        var stagedWrite = new RowWrite(new(shape.Action, null, [], InputPath.Root), [.. assignments]);
        cells.AddRange(PolicyDefaults.Fill(stagedWrite, grid).Cells.Skip(cells.Count)
            .Select(cell => (cell.Field, CellSql.Value(cell.Value!, SqlNames.Of(cell.Field.Type), null, scope.Parameters))));
        var columns = cells.Count == 0 ? "" : $" ({string.Join(", ", cells.Select(cell => SqlNames.Quote(cell.Field.Column!)))})";
        return ($"INSERT INTO {sets.Target}{columns} SELECT {string.Join(", ", cells.Select(cell => cell.Sql))} {from}", scope);
    }

    // The cast is to the type without its length, since storing rejects a value that an explicit cast would cut.
    private static string Value(Field field, int index, bool isUpdate) => CellSql.Value(
        field.Type, SqlNames.Of(field.Type), isUpdate ? RowSource.Cell(SetSql.TargetAlias, field) : null, type => $"s.c{index}::{type}");

    // A shape in WGS 84 is stored as it was parsed.
    private string? KeepsValue(Field field, string value) => field.Type.Spatial?.Srid is Area.Srid
        ? null
        : CellSql.KeepsValue(field.Type, value, grid.Editing!.Table.Columns[field.Column!].DeclaredType);
}
