using System.Text.RegularExpressions;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Explaining;

/// <summary>Decides whether a statement and its plan may be shown to the caller. In doubt they may not.</summary>
internal static class ExplainRedaction
{
    public static bool IsSafe(Grid grid, Statement statement, QueryPlan plan)
    {
        var read = Reachable(grid).Where(each => Reads(statement, each.Table)).ToList();
        var hidden = read.SelectMany(each => each.Table.Columns.Concat(each.Table.Query?.Own?.Columns ?? [])
            .Select(column => column.Name).Concat(each.Withheld.Select(it => it.Column).OfType<string>())
            .Except(each.Fields.Select(it => it.Column)));
        var text = $"{statement.Sql} {plan.Root}";
        return !statement.Facts.HasPolicy
            && !read.Exists(each => each.Withheld.Any(field => field.Computation is not null))
            && !hidden.Any(column => Mentions(text, column!));
    }

    private static bool Reads(Statement statement, Table table) =>
        statement.Facts.Tables.Any(read => read.FullName == table.FullName || read.Query?.Others.Contains(table.FullName) is true);

    // An index is named after its columns, so an underscore ends a word.
    private static bool Mentions(string text, string column) =>
        Regex.IsMatch(text, $@"(?<![\p{{L}}\d]){Regex.Escape(column.Replace("\"", "\"\"", StringComparison.Ordinal))}(?![\p{{L}}\d])");

    private static HashSet<Grid> Reachable(Grid start)
    {
        var found = new HashSet<Grid> { start };
        var open = new Stack<Grid>([start]);
        while (open.TryPop(out var grid))
        {
            var targets = grid.Relations.SelectMany(relation => new[] { relation.Target, relation.Through?.Rows ?? relation.Target });
            foreach (var target in targets.Where(found.Add))
            {
                open.Push(target);
            }
        }

        return found;
    }
}
