using System.Text.RegularExpressions;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Explaining;

/// <summary>
/// Decides whether <c>explain</c> may show a statement and its plan to the caller. It may not if they involve a row policy, or could
/// reveal a column or a computed field that is hidden from the caller.
/// </summary>
internal static class ExplainRedaction
{
    public static bool IsSafe(Grid grid, Statement statement, QueryPlan plan)
    {
        var readGrids = ReachableGrids(grid).Where(reachable => Reads(statement, reachable.Table)).ToList();
        var hiddenColumns = readGrids.SelectMany(HiddenColumns);
        var text = $"{statement.Sql} {plan.Root}";
        return !statement.Facts.HasPolicy
            && !readGrids.Exists(readGrid => readGrid.DeniedFields.Any(field => field.Computation is not null))
            && !hiddenColumns.Any(column => Mentions(text, column!));
    }

    private static IEnumerable<string?> HiddenColumns(Grid grid) => grid.Table.Columns
        .Concat(grid.Table.Query?.BaseTable?.Columns ?? [])
        .Select(column => column.Name)
        .Concat(grid.DeniedFields.Select(field => field.Column).OfType<string>())
        .Except(grid.Fields.Select(field => field.Column));

    private static bool Reads(Statement statement, Table table) =>
        statement.Facts.Tables.Any(
            read => read.FullName == table.FullName || read.Query?.OtherTables.Contains(table.FullName) is true);

    // Whether the text has the column's name as a whole word. An underscore ends a word, since indexes are named after their columns.
    private static bool Mentions(string text, string column) =>
        Regex.IsMatch(text, $@"(?<![\p{{L}}\d]){Regex.Escape(column.Replace("\"", "\"\"", StringComparison.Ordinal))}(?![\p{{L}}\d])");

    /// <summary>The grid, and every grid that its relations lead to at any depth.</summary>
    private static HashSet<Grid> ReachableGrids(Grid start)
    {
        var found = new HashSet<Grid> { start };
        var pending = new Stack<Grid>([start]);
        while (pending.TryPop(out var grid))
        {
            var targets = grid.Relations.SelectMany(relation => new[] { relation.Target, relation.Through?.Junction ?? relation.Target });
            foreach (var target in targets.Where(found.Add))
            {
                pending.Push(target);
            }
        }

        return found;
    }
}
