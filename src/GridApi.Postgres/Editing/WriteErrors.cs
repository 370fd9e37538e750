using System.Text.RegularExpressions;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using Npgsql;
using static Npgsql.PostgresErrorCodes;

namespace GridApi.Postgres.Editing;

/// <summary>
/// Turns PostgreSQL's rejection of a write into an error on a cell. Its own message is not passed on, since that may hold other rows'
/// values, and a constraint's name may reveal hidden columns.
/// </summary>
internal sealed class WriteErrors(Grid grid)
{
    /// <summary>The constraints of the tables behind the grid's foreign tables, where they have been read.</summary>
    public IReadOnlyList<TableConstraint> Remote { get; init; } = [];

    /// <summary>
    /// Whether errors come from another server. Citus and postgres_fdw pass on only the message, so names must be read from it. Citus
    /// may add a shard's number to a constraint's name.
    /// </summary>
    private bool IsRemote => grid.Table.Distribution is not null || grid.Editing!.Table.ForeignTables.Count > 0;

    /// <summary>Whether the error has nothing to do with the request's values.</summary>
    public static bool IsOutage(PostgresException error) => error.SqlState[..2] is "08" or "25" or "40" or "53" or "55" or "57" or "58";

    public static RequestException? OfTransaction(PostgresException error) => error.SqlState switch
    {
        DeadlockDetected or SerializationFailure or LockNotAvailable => EditErrors.Contended(error),
        ReadOnlySqlTransaction =>
            new(ErrorCode.DatabaseUnavailable, "The database is read-only at present, and nothing was saved. Try again shortly.", error),
        _ => null,
    };

    /// <summary>
    /// The caller's error, or null if the error is not about the rows. For a deferred constraint all writes are given, since any of
    /// them may be the cause.
    /// </summary>
    public RequestException? Explain(PostgresException error, IReadOnlyList<RowWrite> writes, InputPath? valuePath)
    {
        var fields = FieldsOf(error);
        var candidates = writes.Where(write => write.Change.Action is ChangeAction.Insert || WrittenFields(write, fields).Any()).ToList();
        var isReferredTo = fields.Count == 0
            ? writes.Any(write => write.Change.Action is not ChangeAction.Insert)
            : candidates.Count == 0;
        (ErrorCode, string)? meaning = error.SqlState switch
        {
            _ when error.Routine is "exec_stmt_raise" && !IsOutage(error) => (ErrorCode.InvalidRow, TriggerMessage(error)),
            NotNullViolation => (ErrorCode.InvalidRow, fields.Count > 0 ? AssignmentValidator.NeedsValue : "A needed value is missing."),
            UniqueViolation => (ErrorCode.Conflict, $"Another row has {DescribeValues(fields)} already."),
            ExclusionViolation => (ErrorCode.Conflict, "This clashes with another row."),
            ForeignKeyViolation or RestrictViolation when isReferredTo => (ErrorCode.Conflict, "Other rows still refer to this one."),
            ForeignKeyViolation => (ErrorCode.InvalidRow, "There is no such row to refer to."),
            CheckViolation => (ErrorCode.InvalidRow, $"{RuleOf(error)} does not allow {DescribeValues(fields)}."),
            InsufficientPrivilege or WithCheckOptionViolation => (ErrorCode.Forbidden, "The database does not allow this change."),
            "428C9" => (ErrorCode.InvalidRow, "One of these fields is generated, and so is read-only."),
            _ when valuePath is not null => (ErrorCode.InvalidRow, EditErrors.CannotHold),
            ['2', '2' or '3', ..] or ['5', '4', ..] => (ErrorCode.InvalidRow, $"The table cannot hold {DescribeValues(fields)}."),
            _ => null,
        };
        if (meaning is not var (code, message))
        {
            if (IsOutage(error) || error.SqlState is UndefinedTable or UndefinedColumn)
            {
                return null;
            }

            return new(
                ErrorCode.DatabaseUnavailable,
                $"The table or its trigger failed (SQLSTATE {error.SqlState}), and nothing was saved. Tell the server's operator.",
                error);
        }

        var paths = valuePath is not null ? [valuePath] : PathsOf(writes.Count == 1 ? writes : candidates, fields, code);
        return paths is [var only]
            ? EditErrors.At(code, only, message)
            : RequestException.Of(code, [.. paths.Select(path => new ValidationError(path.ToString(), message))]);
    }

    /// <summary>Why a column's type rejected a value.</summary>
    public string OfValue(PostgresException error) =>
        error is { SqlState: CheckViolation, ConstraintName: { } name } && !NamesHiddenColumn(name)
            ? $"The rule {ErrorText.Quote(name)} does not allow this value."
            : EditErrors.CannotHold;

    private static string DescribeValues(List<Field> fields) => fields.Count switch
    {
        0 => "these values",
        1 => "this value",
        _ => $"this combination of {ErrorText.List([.. fields.Select(field => field.Label)])}",
    };

    private static IEnumerable<Field> WrittenFields(RowWrite write, List<Field> fields) =>
        write.Cells.Select(cell => cell.Field).Intersect(fields);

    private static List<InputPath> PathsOf(IReadOnlyList<RowWrite> candidates, List<Field> fields, ErrorCode code)
    {
        if (candidates is not [var write])
        {
            return [InputPath.Root];
        }

        var causes = FieldsAtFault(write, fields, code);
        return causes.Count > 0 ? causes.ConvertAll(write.Change.PathOf) : [write.Change.Path];
    }

    private static List<Field> FieldsAtFault(RowWrite write, List<Field> fields, ErrorCode code)
    {
        if (WrittenFields(write, fields).Any())
        {
            return [.. WrittenFields(write, fields)];
        }

        // Where the error names no written field and only one was changed, that is the cell to show it beside.
        if (write is { Change.Action: ChangeAction.Update, Cells: [var cell] } && code != ErrorCode.Forbidden)
        {
            return [cell.Field];
        }

        return write.Change.Action is ChangeAction.Delete ? [] : fields;
    }

    // A trigger's own message is meant for users, so it is passed on unless it names a hidden column.
    private string TriggerMessage(PostgresException error) =>
        NamesHiddenColumn(error.MessageText) ? "A rule of the table does not allow this change." : error.MessageText;

    private bool NamesHiddenColumn(string text) => grid.Editing!.Table.Columns.Keys.Except(grid.Fields.Select(field => field.Column))
        .Any(column => text.Contains(column!, StringComparison.OrdinalIgnoreCase));

    // A check is named only if the caller sees every column that it reads.
    private string RuleOf(PostgresException error)
    {
        return ConstraintOf(error) is { Name: { } name, Columns: [_, ..] columns } && !NamesHiddenColumn(name)
            && columns.All(column => grid.Fields.Any(field => field.Column == column))
                ? $"The rule {ErrorText.Quote(name)}"
                : "A rule of the table";
    }

    /// <summary>The visible fields that the error is about.</summary>
    private List<Field> FieldsOf(PostgresException error)
    {
        var isGridsTable = grid.Editing!.Table.Constraints.Any(constraint => IsOnTableOf(error, constraint));
        var column = error is { SqlState: NotNullViolation, ColumnName: null } && IsRemote ? FirstQuotedName(error) : error.ColumnName;
        var columns = column is not null && (isGridsTable || error.TableName is null) ? [column] : ConstraintOf(error)?.Columns ?? [];
        return [.. grid.Fields.Where(field => field.Column is { } name && columns.Contains(name))];
    }

    private TableConstraint? ConstraintOf(PostgresException error) =>
        grid.Editing!.Table.Constraints.Concat(Remote).FirstOrDefault(constraint => IsNamedBy(error, constraint));

    private bool IsNamedBy(PostgresException error, TableConstraint constraint)
    {
        if (constraint.Name is not { } name)
        {
            return false;
        }

        return error.ConstraintName is null && IsRemote
            ? Regex.IsMatch(error.MessageText, $"\"{Regex.Escape(name)}(_[0-9]+)?\"")
            : IsOnTableOf(error, constraint) && name == error.ConstraintName;
    }

    private static bool IsOnTableOf(PostgresException error, TableConstraint constraint) =>
        constraint.Schema == error.SchemaName && constraint.Table == error.TableName;

    private static string? FirstQuotedName(PostgresException error) => error.MessageText.Split('"').ElementAtOrDefault(1);
}
