using GridApi.Core.Editing;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;
using GridApi.Postgres.Cells;
using GridApi.Postgres.Editing;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Bulk;

/// <summary>A bulk edit's write, with the <c>editableWhen</c> that each row, and each changed cell, must pass.</summary>
internal sealed record BulkWrite(RowWrite Write, RowPredicate? RowRule, IReadOnlyList<(Assignment Cell, RowPredicate Rule)> CellRules);

/// <summary>Writes the statements of one bulk edit. As in a single edit, a row that already holds the values is left alone.</summary>
internal sealed class BulkSql(Grid grid, SetSql sets, Condition filter)
{
    /// <summary>
    /// Counts the matching rows, up to one past the limit. The next columns count the rows that the write changes, those of them that are
    /// read-only, and for each cell rule the rows where that cell is read-only.
    /// </summary>
    public Statement Count(BulkWrite? bulk)
    {
        var scope = sets.NewScope();
        string[] flags = bulk is null ? [] : [Changes(bulk.Write, scope), .. ReadOnlyPredicates(bulk, scope)];
        var selected = string.Join(", ", flags.Select((flag, index) => $"{flag} AS f{index}").DefaultIfEmpty("1"));
        var counts = string.Concat(flags.Select((_, index) => $", count(*) FILTER (WHERE f{index})"));
        var rows = $"SELECT {selected} {Matching(scope)} LIMIT {scope.Parameters.Add(grid.Limits.BulkRows + 1L)}";
        return new($"SELECT count(*){counts} FROM ({rows}) AS matching", scope.Parameters);
    }

    public Statement Lock()
    {
        var scope = sets.NewScope();
        return sets.Lock(Matching(scope), scope);
    }

    public Statement Keys()
    {
        var scope = sets.NewScope();
        var key = string.Join(", ", grid.Key.Select(field => CellFormats.For(field.Type).Select(scope.Of(new FieldOperand(field)))));
        var order = string.Join(", ", grid.Key.Select(field => scope.Comparable(new FieldOperand(field))));
        var limit = scope.Parameters.Add(grid.Limits.BulkRows + 1L);
        return new($"SELECT {key} {Matching(scope)} ORDER BY {order} LIMIT {limit}", scope.Parameters);
    }

    /// <summary>The UPDATE or DELETE.</summary>
    public (string Sql, SqlScope Scope) Write(BulkWrite bulk) => TryWriteDirectly(bulk) ?? WriteThroughSource(bulk);

    /// <summary>
    /// The plain statement, or null where more than a row's own columns decides. After waiting for another writer, PostgreSQL tests
    /// those columns again by itself.
    /// </summary>
    private (string, SqlScope)? TryWriteDirectly(BulkWrite bulk)
    {
        var hasRules = grid.Policy is not null || bulk.RowRule is not null || bulk.CellRules.Count > 0;
        if (hasRules || grid.Fields.Any(field => field.Computation is not null))
        {
            return null;
        }

        var scope = sets.NewTargetScope();
        var where = $"{ConditionTranslator.Translate(filter, scope)} AND {Changes(bulk.Write, scope)}";
        return scope.Facts.TableReads == 1 ? ($"{Action(bulk.Write, scope)} WHERE {where}", scope) : null;
    }

    /// <summary>
    /// Joins the table to the grid's rows. After waiting for another writer, PostgreSQL rechecks only the target row, and not the joined
    /// source that selected it. So the two are required to have the same version, and a row that was changed meanwhile is skipped.
    /// </summary>
    private (string, SqlScope) WriteThroughSource(BulkWrite bulk)
    {
        var scope = sets.NewScope();
        var allowed = string.Concat(ReadOnlyPredicates(bulk, scope).Select(isReadOnly => $" AND NOT ({isReadOnly})"));
        var where = $"{ConditionTranslator.Translate(filter, scope)} AND {Changes(bulk.Write, scope)}{allowed}"
            + $" AND {sets.SameKey(SetSql.TargetAlias, scope.Alias, scope)}"
            + $" AND ({SetSql.TargetAlias}.xmin::text = {RowSource.Cell(scope.Alias, grid.Editing!.Version)}) IS TRUE";
        var join = bulk.Write.Change.Action is ChangeAction.Delete ? "USING" : "FROM";
        return ($"{Action(bulk.Write, scope)} {join} {scope.From} WHERE {where}", scope);
    }

    private string Action(RowWrite write, SqlScope scope)
    {
        if (write.Change.Action is ChangeAction.Delete)
        {
            return $"DELETE FROM {sets.Target}";
        }

        var cells = write.Cells.Select(cell => $"{SqlNames.Quote(cell.Field.Column!)} = "
            + Value(cell, "unknown", RowSource.Cell(SetSql.TargetAlias, cell.Field), scope));
        return $"UPDATE {sets.Target} SET {string.Join(", ", cells)}";
    }

    private static string Value(Assignment cell, string sqlType, string oldCell, SqlScope scope) =>
        cell.Value is null ? "NULL" : CellSql.Value(cell.Value, sqlType, oldCell, scope.Parameters);

    private string Matching(SqlScope scope)
    {
        var where = ConditionTranslator.Translate(filter, scope);
        return $"FROM {scope.From} WHERE {where}";
    }

    private List<string> ReadOnlyPredicates(BulkWrite bulk, SqlScope scope) =>
    [
        bulk.RowRule is { } rule ? $"({Changes(bulk.Write, scope)} AND NOT {sets.MatchesPredicate(rule, scope)})" : "FALSE",
        .. bulk.CellRules.Select(cellRule => $"({Differs(cellRule.Cell, scope)} AND NOT {sets.MatchesPredicate(cellRule.Rule, scope)})"),
    ];

    private string Changes(RowWrite write, SqlScope scope) =>
        write.Change.Action is ChangeAction.Delete ? "TRUE" : $"({string.Join(" OR ", write.Cells.Select(cell => Differs(cell, scope)))})";

    // Texts are compared, since some types have no equality and others call different values equal.
    private string Differs(Assignment cell, SqlScope scope)
    {
        var stored = scope.Guarded(() => scope.Of(new FieldOperand(cell.Field)));
        var declared = grid.Editing!.Table.Columns[cell.Field.Column!].DeclaredType;
        var value = cell.Value is null ? "NULL" : $"({Value(cell, SqlNames.Of(cell.Field.Type), stored, scope)})::{declared}";
        return $"{stored}::text COLLATE \"C\" IS DISTINCT FROM {value}::text";
    }
}
