using GridApi.Core.Editing;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Bulk;

/// <summary>
/// The set-based SQL that bulk edits and imports share. Rows are found through the grid's source, with its policy, and written to its
/// table.
/// </summary>
internal sealed class SetSql(Grid grid, SqlEnvironment environment)
{
    /// <summary>The alias of the table that is written.</summary>
    public const string TargetAlias = "w";

    public string Target => $"{SqlNames.Of(grid.Table)} AS {TargetAlias}";

    /// <summary>
    /// Whether one statement may write many rows. Not so for an application's rows, which go through its own code; for a view or a rule,
    /// which hide what became of each row; for a key that the table does not enforce; or on Citus, which cannot lock rows across shards.
    /// </summary>
    public bool CanWriteManyRows(ChangeAction action) =>
        grid is { Table: { Query: null, Distribution: null, Kind: TableKind.Table or TableKind.PartitionedTable } }
        && grid.Extensions.EditSteps.Count == 0
        && grid.Key.Select(field => field.Column).Order().SequenceEqual(grid.Table.PrimaryKey.Order())
        && !grid.Editing!.Table.Rewritten.Contains(action);

    /// <summary>Whether one statement may lock many rows.</summary>
    public bool CanLockManyRows => grid.Editing!.Table.CanLock && grid.Table.Distribution is null;

    public SqlScope NewScope() => new(grid, environment, new());

    /// <summary>A scope whose cells are those of <see cref="Target"/> itself.</summary>
    public SqlScope NewTargetScope() => new(grid, environment, new(), TargetAlias);

    /// <summary>A predicate that the row with that alias has a key. The function gives the SQL of each part, by its position.</summary>
    public string HasKey(string alias, SqlScope scope, Func<Field, int, string> part) =>
        string.Join(" AND ", grid.Key.Select((field, index) =>
            $"{KeyPart(alias, field, scope)} {SqlNames.Operator(SqlScope.ComparedAs(field.Type), "=")} {part(field, index)}"));

    public string SameKey(string alias, string other, SqlScope scope) => HasKey(alias, scope, (field, _) => KeyPart(other, field, scope));

    /// <summary>Casts a text to the type that a key's field is compared as.</summary>
    public static string AsKeyPart(string text, Field field) => $"{text}::{SqlNames.Of(SqlScope.ComparedAs(field.Type))}";

    /// <summary>
    /// Turns one array for each key column into a FROM item named <c>listed</c>, whose <c>place</c> column numbers the keys from 1. Also
    /// returns the predicate that joins the scope's rows to it.
    /// </summary>
    /// <param name="lists">For each of the key's fields, the SQL of an array of texts.</param>
    /// <param name="scope">The statement's scope.</param>
    public (string From, string On) JoinKeyLists(IEnumerable<string> lists, SqlScope scope)
    {
        var names = string.Join(", ", grid.Key.Select((_, index) => $"k{index}"));
        return (
            $"unnest({string.Join(", ", lists)}) WITH ORDINALITY AS listed ({names}, place)",
            HasKey(scope.Alias, scope, (field, index) => AsKeyPart($"listed.k{index}", field)));
    }

    /// <summary>An SQL predicate for whether the scope's row matches an <c>editableWhen</c>.</summary>
    public string MatchesPredicate(RowPredicate predicate, SqlScope outer)
    {
        var scope = outer.Inside(predicate.Grid);
        var where = ConditionTranslator.Translate(predicate.Condition, scope);
        return $"EXISTS (SELECT FROM {scope.From} WHERE {SameKey(scope.Alias, outer.Alias, scope)} AND {where})";
    }

    /// <summary>Locks the table's rows that a FROM and WHERE over the scope select, in key order against deadlocks.</summary>
    public Statement Lock(string fromWhere, SqlScope scope)
    {
        // The key of an application's query may repeat among the rows that the query leaves out.
        var identity = grid.Table.Query?.IdentityColumns.Select(SqlNames.Quote).ToList();
        var same = identity is null
            ? SameKey(TargetAlias, scope.Alias, scope)
            : string.Join(" AND ", identity.Select(column => $"{TargetAlias}.{column} = {scope.Alias}.{column}"));
        var order = identity?.Select(column => $"{TargetAlias}.{column}") ?? grid.Key.Select(field => KeyPart(TargetAlias, field, scope));
        var rows = $"SELECT FROM {Target} WHERE EXISTS (SELECT {fromWhere} AND {same}) ORDER BY {string.Join(", ", order)}";
        return new($"SELECT count(*) FROM ({rows} FOR NO KEY UPDATE OF {TargetAlias}) AS locked", scope.Parameters)
        {
            Kind = StatementKind.Command,
        };
    }

    /// <summary>
    /// Wraps a write so that it returns its number of rows and, if asked, an array of texts for each column of their keys.
    /// </summary>
    public Statement WithRowCount(string write, SqlScope scope, bool listsKeys)
    {
        var returned = grid.Key.Select((field, index) => $"{KeyPart(TargetAlias, field, scope)} AS k{index}");
        var lists = listsKeys ? string.Concat(grid.Key.Select((_, index) => $", array_agg(k{index}::text)::text")) : "";
        var sql = $"WITH written AS ({write} RETURNING {string.Join(", ", returned)}) SELECT count(*){lists} FROM written";
        return new(sql, scope.Parameters) { Kind = StatementKind.Command };
    }

    /// <summary>Counts the rows that the caller can see, among the keys that <see cref="WithRowCount"/> listed.</summary>
    public Statement CountVisible(IEnumerable<string> keyLists)
    {
        var scope = NewScope();
        var (listed, on) = JoinKeyLists([.. keyLists.Select(list => scope.Parameters.Add(list, "text[]"))], scope);
        return new($"SELECT count(*) FROM {listed}, {scope.From} WHERE {on}", scope.Parameters) { Kind = StatementKind.Command };
    }

    private static string KeyPart(string alias, Field field, SqlScope scope) => scope.Comparable(new CellOperand(alias, field));
}
