using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Tracking;

/// <summary>
/// The SQL that runs one query over the rows that have changed since an earlier snapshot, in place of its table.
/// <para>
/// An entry's old cells are a row that has left the table (sign -1), and its new cells a row that has come (sign +1). The query's own
/// filter and policy run over both, so the sum of the signs corrects a count, and so on. That works where the query reads one table,
/// once, and the log holds every column that it reads. For any other query over tracked tables, the logs only tell whether anything
/// has changed at all.
/// </para>
/// </summary>
internal sealed class ChangedRows
{
    /// <summary>The entries that <see cref="With"/> selects.</summary>
    public const string Entries = "gridapi_entries";

    /// <summary>A changed row's sign, in a statement that has <see cref="WithSigns"/>.</summary>
    public const string Sign = "gridapi_side.sign";

    /// <summary>The most entries that are read. With more, computing the value afresh is about as quick.</summary>
    public const int MaxEntries = 30_000;

    private readonly Grid grid;
    private readonly SqlEnvironment environment;

    // The position in an entry's cells of each column that the query reads. Null where the changes cannot correct the query.
    private readonly Dictionary<string, int>? cells;

    private ChangedRows(Grid grid, SqlEnvironment environment, IReadOnlyList<ChangeLog> logs, Dictionary<string, int>? cells)
    {
        this.grid = grid;
        this.environment = environment;
        this.cells = cells;
        Logs = logs;
    }

    /// <summary>The logs of all tables that the query reads.</summary>
    public IReadOnlyList<ChangeLog> Logs { get; }

    /// <summary>Whether the query can be run over the changed rows.</summary>
    public bool CanCorrect => cells is not null;

    /// <summary>
    /// The changed rows for a query, or null unless all of its tables are tracked. The query's result must change only by writes.
    /// </summary>
    public static ChangedRows? For(Grid grid, StatementFacts facts, SqlEnvironment environment)
    {
        var tables = facts.Tables.SelectMany(table => environment.QuerySqlOf(table)?.Tables ?? [table]).ToList();
        if (tables.Count == 0 || tables.Exists(table => table.Log is null))
        {
            return null;
        }

        List<ChangeLog> logs = [.. tables.Select(table => table.Log!).DistinctBy(log => log.Name)];
        var readsOneTable = facts.TableReads == 1 && tables.Count == 1;
        return new(grid, environment, logs, readsOneTable ? FindCells(grid, facts, environment, logs[0]) : null);
    }

    /// <summary>
    /// A FROM item that gives a subquery over <see cref="Source"/> once for the rows that came and once for those that left.
    /// </summary>
    public static string WithSigns(string subquery, string alias) =>
        $"(VALUES (1), (-1)) AS gridapi_side (sign), LATERAL ({subquery}) AS {alias}";

    /// <summary>
    /// A WITH clause for one log's unseen entries. Their <c>is_gap</c> says that they do not tell all that the query needs.
    /// </summary>
    public string With(ChangeLog log, LogPosition since, SqlParameters parameters)
    {
        var unseen = new UnseenEntries(log, since, parameters);
        var isGap = unseen.IsGap;
        if (cells is { Count: > 0 })
        {
            isGap = $"({isGap} OR {ChangeLogFormat.OmittedCell} IN ({CellList("old")}, {CellList("new")}))";
        }

        return FormattableString.Invariant(
            $"WITH {Entries} AS MATERIALIZED (SELECT action, old, new, {isGap} AS is_gap {unseen.Sql} LIMIT {MaxEntries})");
    }

    /// <summary>The changed rows that the caller may see, under the alias that the query's own SQL gives its table.</summary>
    public string Source(SqlParameters parameters) => new SqlScope(grid, environment with { StandIn = StandIn() }, parameters).Source;

    private static Dictionary<string, int>? FindCells(Grid grid, StatementFacts facts, SqlEnvironment environment, ChangeLog log)
    {
        IEnumerable<string> columns = facts.Columns;
        if (environment.QuerySqlOf(grid.Table) is { } query)
        {
            if (query.VisibilityColumns is not { DecideAlone: true } tested)
            {
                return null;
            }

            columns = columns.Union(tested.Columns);
        }

        var positions = columns.ToDictionary(column => column, log.PositionOf);
        return positions.ContainsValue(null) ? null : positions.ToDictionary(entry => entry.Key, entry => entry.Value!.Value);
    }

    /// <summary>A subquery with the table's columns. Those that the query does not read are null.</summary>
    private string StandIn()
    {
        var table = grid.Table.Query?.BaseTable ?? grid.Table;
        var columns = table.Columns.Select(ColumnSql).Append("NULL::oid AS tableoid, NULL::tid AS ctid, NULL::xid AS xmin");

        // An update that leaves the query's columns as they were takes a row away and puts the same one back.
        var changesCells = cells!.Count > 0 ? $"ROW({CellList("old")}) IS DISTINCT FROM ROW({CellList("new")})" : "false";
        var rows = $"SELECT CASE WHEN {Sign} > 0 THEN new ELSE old END AS cells FROM {Entries} "
            + $"WHERE action = CASE WHEN {Sign} > 0 THEN '{ChangeLogFormat.Insert}'::\"char\" ELSE '{ChangeLogFormat.Delete}' END "
            + $"OR (action = '{ChangeLogFormat.Update}' AND {changesCells})";

        // OFFSET 0 keeps the query's conditions, and so the casts, away from the entries that hold no cells.
        return $"(SELECT {string.Join(", ", columns)} FROM ({rows} OFFSET 0) AS entry)";
    }

    private string ColumnSql(Column column)
    {
        var text = cells!.TryGetValue(column.Name, out var position)
            ? FormattableString.Invariant($"nullif(cells[{position}], {ChangeLogFormat.OmittedCell})")
            : "NULL";
        var collation = column.Collation is { } declared ? $" COLLATE {SqlNames.Of(declared)}" : "";
        return $"{text}::{SqlNames.Of(column.Type)}{collation} AS {SqlNames.Quote(column.Name)}";
    }

    private string CellList(string row) =>
        string.Join(", ", cells!.Values.Select(position => FormattableString.Invariant($"{row}[{position}]")));
}
