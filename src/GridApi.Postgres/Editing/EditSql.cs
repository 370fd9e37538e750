using GridApi.Core.Editing;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using GridApi.Postgres.Cells;
using GridApi.Postgres.Events;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Editing;

/// <summary>Writes the statements of an edit. Rows are read through the grid's source, like a query's, and written to its table.</summary>
internal sealed class EditSql(Grid grid, SqlEnvironment environment)
{
    /// <summary>The fields that <see cref="Read"/> selects, ahead of the results of its predicates.</summary>
    public IReadOnlyList<Field> Fields { get; } = [.. grid.Fields, grid.Editing!.Version];

    /// <summary>
    /// Locks the row with the key, if it is visible through the grid's source. Rows that the source joins are not locked.
    /// </summary>
    public Statement Lock(Condition key)
    {
        var scope = NewScope();
        var predicate = FindsInTable(Condition.All(key, ShardSql.ShardOfPolicy(grid)), scope);
        var isVisible = grid.Table.Query is null ? $"EXISTS (SELECT 1 FROM {scope.From} WHERE {predicate})" : "TRUE";
        return new($"SELECT 1 FROM {Target(scope)} WHERE {predicate} AND {isVisible} LIMIT 2 FOR NO KEY UPDATE", scope.Parameters);
    }

    /// <summary>
    /// Reads the row with the key, and whether it matches each predicate. A second row shows that a key from the settings is not
    /// unique.
    /// </summary>
    public Statement Read(Condition key, IReadOnlyList<RowPredicate> predicates)
    {
        var scope = NewScope();
        string[] selected =
        [
            .. Fields.Select(field => Cell(field, scope)),
            .. predicates.Select(predicate => MatchesPredicate(key, predicate, scope)),
        ];
        var where = ConditionTranslator.Translate(key, scope);
        return new($"SELECT {string.Join(", ", selected)} FROM {scope.From} WHERE {where} LIMIT 2", scope.Parameters);
    }

    /// <summary>Selects whether several rows have the key, including rows that the caller cannot see.</summary>
    public Statement IsKeyRepeated(Condition key)
    {
        var scope = NewScope();
        var predicate = ConditionTranslator.Translate(key, scope);
        return new($"SELECT EXISTS (SELECT 1 FROM {Target(scope)} WHERE {predicate} OFFSET 1)", scope.Parameters);
    }

    /// <summary>
    /// Selects the bounds of the partition that holds the row, as a predicate in SQL. It is FALSE if the key no longer finds the row.
    /// </summary>
    public Statement PartitionBounds(Condition key)
    {
        var scope = NewScope();
        var bounds = $"coalesce(pg_get_partition_constraintdef({scope.Alias}.tableoid), 'TRUE')";
        var where = ConditionTranslator.Translate(key, scope);
        return new($"SELECT coalesce((SELECT {bounds} FROM {Target(scope)} WHERE {where} LIMIT 1), 'FALSE')", scope.Parameters);
    }

    /// <summary>Whether the row is within the bounds that <see cref="PartitionBounds"/> gave.</summary>
    public Statement IsWithin(Condition key, string bounds)
    {
        var scope = NewScope();
        var where = ConditionTranslator.Translate(key, scope);
        return new($"SELECT coalesce(bool_and(({bounds}) IS NOT FALSE), false) FROM {Target(scope)} WHERE {where}", scope.Parameters);
    }

    /// <summary>Selects the rows with the key, each in the form that a change notification carries and with its fingerprint.</summary>
    public Statement SelectState(Condition key, NotificationSender notifications)
    {
        var scope = NewScope();
        var predicate = FindsInTable(key, scope);
        return new(
            $"SELECT {notifications.RowSql(scope.Alias)}, {Fingerprint(scope)} FROM {Target(scope)} WHERE {predicate} LIMIT 2",
            scope.Parameters);
    }

    /// <summary>The INSERT, UPDATE or DELETE for one write.</summary>
    /// <param name="write">The write.</param>
    /// <param name="notifications">
    /// Null to return nothing. Otherwise it returns each row's key, its notification columns, and for a view all of its columns.
    /// </param>
    /// <param name="fingerprint">For optimistic concurrency: the fingerprint that a row which is not locked must still have.</param>
    public Statement Write(RowWrite write, NotificationSender? notifications, string? fingerprint)
    {
        var scope = NewScope();
        var columns = write.Cells.Select(cell => SqlNames.Quote(cell.Field.Column!)).ToList();
        var isUpdate = write.Change.Action is ChangeAction.Update;
        var values = write.Cells.Select(cell => cell.Value is null
            ? "NULL"
            : Value(cell.Value, "unknown", isUpdate ? RowSource.Cell(scope.Alias, cell.Field) : null, scope.Parameters)).ToList();
        var where = write.Change.Key is { } key ? ConditionTranslator.Translate(key.Predicate, scope) : null;
        if (fingerprint is not null)
        {
            where = $"({where}) AND {Fingerprint(scope)} = {scope.Parameters.Add(fingerprint, "text")}";
        }

        var assignments = columns.Zip(values, (column, value) => $"{column} = {value}");
        var sql = write.Change.Action switch
        {
            ChangeAction.Insert when columns.Count == 0 => $"INSERT INTO {Target(scope)} DEFAULT VALUES",
            ChangeAction.Insert => $"INSERT INTO {Target(scope)} ({string.Join(", ", columns)}) VALUES ({string.Join(", ", values)})",
            ChangeAction.Update => $"UPDATE {Target(scope)} SET {string.Join(", ", assignments)} WHERE {where}",
            _ => $"DELETE FROM {Target(scope)} WHERE {where}",
        };
        if (notifications is null)
        {
            return new(sql, scope.Parameters) { Kind = StatementKind.Command };
        }

        var viewColumns = grid.Table.Kind is TableKind.View
            ? $"{NotificationColumns.RowSql(grid.Table.Columns, scope.Alias)}::text"
            : "NULL::text";
        var returned = grid.Key.Select(field => Cell(field, scope)).Append(notifications.RowSql(scope.Alias)).Append(viewColumns);
        return new(Returning(sql, string.Join(", ", returned), scope.Alias), scope.Parameters) { Kind = StatementKind.Command };
    }

    /// <summary>
    /// A query that fails, or gives false, if the column would reject or alter the value. Null if parsing has already ruled that out.
    /// </summary>
    public Statement? Probe(Assignment cell)
    {
        var type = cell.Field.Type;
        var parameters = new SqlParameters();
        var onlyDatabaseCanCheck = type.Is("money")
            || type.Kind is FieldType.Other or FieldType.Range or FieldType.Array or FieldType.Geometry or FieldType.Json;
        if (!type.IsDomain && (cell.Value is null || !onlyDatabaseCanCheck))
        {
            return null;
        }

        var value = cell.Value is null ? "NULL" : Value(cell.Value, SqlNames.Of(type), null, parameters);
        var declared = grid.Editing!.Table.Columns[cell.Field.Column!].DeclaredType;
        var predicate = CellSql.KeepsValue(type, value, declared) ?? $"num_nulls(({value})::{declared}) >= 0";
        return new($"SELECT {predicate}", parameters);
    }

    /// <summary>Selects the cells' new values, and then those columns of the row that is changed, if there is one.</summary>
    public Statement ReadValues(RowWrite write, IEnumerable<string> columns)
    {
        var scope = NewScope();
        var key = write.Change.Key;
        string[] selected =
        [
            .. write.Cells.Select(cell => cell.Value is null ? "NULL" : Value(
                cell.Value, SqlNames.Of(cell.Field.Type), key is null ? null : RowSource.Cell(scope.Alias, cell.Field), scope.Parameters)),
            .. key is null ? [] : columns.Select(column => $"{scope.Alias}.{SqlNames.Quote(column)}"),
        ];
        var where = key is null ? null : ConditionTranslator.Translate(key.Predicate, scope);
        var from = where is null ? "" : $" FROM {scope.From} WHERE {where}";
        return new($"SELECT {string.Join(", ", selected)}{from}", scope.Parameters);
    }

    /// <summary>Whether the row already holds the values of an update.</summary>
    public Statement HoldsAlready(RowWrite write)
    {
        var scope = NewScope();
        var predicates = write.Cells.Select(cell =>
        {
            var stored = RowSource.Cell(scope.Alias, cell.Field);
            var value = cell.Value is null ? "NULL" : Value(cell.Value, SqlNames.Of(cell.Field.Type), stored, scope.Parameters);
            return $"{stored}::text IS NOT DISTINCT FROM ({value})::{grid.Editing!.Table.Columns[cell.Field.Column!].DeclaredType}::text";
        }).ToList();
        var where = ConditionTranslator.Translate(write.Change.Key!.Predicate, scope);
        return new($"SELECT EXISTS (SELECT 1 FROM {scope.From} WHERE {where} AND {string.Join(" AND ", predicates)})", scope.Parameters);
    }

    /// <summary>
    /// Selects the highest keys among the rows that match a predicate. With a savepoint's id, only rows written under it count.
    /// </summary>
    public Statement LastKeys(Condition predicate, string? savepointId, int limit)
    {
        var scope = NewScope();
        var where = $"({ConditionTranslator.Translate(predicate, scope)})";
        if (savepointId is not null)
        {
            where += $" AND {SavepointSql.Wrote(scope.Alias, savepointId, scope.Parameters)}";
        }

        var key = string.Join(", ", grid.Key.Select(field => Cell(field, scope)));
        var order = string.Join(", ", grid.Key.Select(field => $"{scope.Comparable(new FieldOperand(field))} DESC"));
        return new(
            $"SELECT {key} FROM {Target(scope)} WHERE {where} ORDER BY {order} LIMIT {scope.Parameters.Add(limit)}", scope.Parameters);
    }

    /// <summary>Like <see cref="Read"/>, for the columns that a write to a view returned. A row outside the policy is left out.</summary>
    public Statement ReadReturned(string columns)
    {
        var scope = NewScope();
        var cells = grid.Fields.Select(field => Cell(field, scope)).ToList();
        var parameter = scope.Parameters.Add(columns, "jsonb");
        var where = "TRUE";
        if (grid.Policy is { } policy)
        {
            var (inner, allowed) = scope.InsidePolicy(policy);
            where = $"EXISTS (SELECT 1 FROM {Returned(policy.Grid, parameter)} AS {inner.Alias}{inner.Joins} WHERE {allowed})";
        }

        return new(
            $"SELECT {string.Join(", ", cells)}, NULL::text FROM {Returned(grid, parameter)} AS {scope.Alias}{scope.Joins} WHERE {where}",
            scope.Parameters);
    }

    // Citus takes only immutable expressions in RETURNING. A rule, on the other hand, may forbid a write inside WITH.
    private string Returning(string write, string expressions, string alias)
    {
        if (grid.Table.Distribution is null)
        {
            return $"{write} RETURNING {expressions}";
        }

        var columns = string.Join(", ", grid.Table.Columns.Select(column => $"{alias}.{SqlNames.Quote(column.Name)}"));
        return $"WITH written AS ({write} RETURNING {columns}) SELECT {expressions} FROM written AS {alias}";
    }

    /// <summary>One row in the shape of a grid's source, from a JSON array of its columns' texts.</summary>
    private static string Returned(Grid shape, string columns)
    {
        var stored = shape.Table.Columns.Select((column, index) =>
            FormattableString.Invariant($"({columns} ->> {index})::{SqlNames.Of(column.Type)}")
            + $"{(column.Collation is { } collation ? " COLLATE " + SqlNames.Of(collation) : "")} AS {SqlNames.Quote(column.Name)}");
        var computed = shape.Fields.Select(field => field.Computation).OfType<Computation>()
            .Select(computation => $", ({computation.Sql}) AS {SqlNames.Quote(computation.Alias)}");
        return $"(SELECT *{string.Concat(computed)}, TRUE AS {SqlNames.Quote(PolicySql.AllowedColumn(shape))} "
            + $"FROM (SELECT {string.Join(", ", stored)}) AS {SqlNames.Quote(shape.Table.Name)})";
    }

    // A text that changes when the row is written. Unlike the version, it changes with each write of one transaction, and with a view's
    // hidden columns.
    private string Fingerprint(SqlScope scope)
    {
        var table = grid.Table.Query?.BaseTable ?? grid.Table;
        var columns = string.Join(", ", table.Columns.Select(column => $"{scope.Alias}.{SqlNames.Quote(column.Name)}"));
        return table.HasRowAddress
            ? $"concat({scope.Alias}.tableoid, {scope.Alias}.ctid)"
            : $"hashtextextended(ROW({columns})::text COLLATE \"C\", 0)::text";
    }

    // The predicate that finds the row in the table itself. The key of an application's query may repeat among the rows that the query
    // leaves out, so the row is matched by its identity columns.
    private string FindsInTable(Condition key, SqlScope scope)
    {
        var predicate = ConditionTranslator.Translate(key, scope);
        var identity = string.Join(
            ", ", grid.Table.Query?.IdentityColumns.Select(column => $"{scope.Alias}.{SqlNames.Quote(column)}") ?? []);
        return identity.Length == 0 ? predicate : $"({identity}) IN (SELECT {identity} FROM {scope.From} WHERE {predicate})";
    }

    private static string MatchesPredicate(Condition key, RowPredicate predicate, SqlScope outer)
    {
        var scope = outer.Inside(predicate.Grid);
        var where = ConditionTranslator.Translate(Condition.All(key, predicate.Condition), scope);

        // OFFSET 0 makes Citus plan the subquery separately, which it must where the row's rollups read other nodes.
        var fence = predicate.Grid.Table.Distribution is null ? "" : " OFFSET 0";
        return $"EXISTS (SELECT 1 FROM {scope.From} WHERE {where}{fence})";
    }

    private static string Cell(Field field, SqlScope scope) => CellFormats.For(field.Type).Select(scope.Of(new FieldOperand(field)));

    // A parameter of unknown type takes its column's type, even if the role may not name that type.
    private static string Value(Literal value, string sqlType, string? oldCell, SqlParameters parameters) =>
        CellSql.Value(value, sqlType, oldCell, parameters);

    private string Target(SqlScope scope) => $"{SqlNames.Of(grid.Table)} AS {scope.Alias}";

    private SqlScope NewScope() => new(grid, environment, new());
}
