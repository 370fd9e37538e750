using GridApi.Core.Errors;
using GridApi.Core.Schema;

namespace GridApi.Core.Access;

/// <summary>Tells the operator of served tables whose row-level security has no effect on requests.</summary>
internal static class RowSecurityWarnings
{
    /// <summary>One warning for each role that bypasses policies, and one for the views that do.</summary>
    /// <param name="served">The grids.</param>
    /// <param name="howToSetRole">How to make requests run as another role, in the host's own terms.</param>
    public static IEnumerable<string> Of(ServedGrids served, string howToSetRole)
    {
        foreach (var bypasses in served.Catalog.Bypasses.GroupBy(bypass => bypass.Role, bypass => bypass.Table))
        {
            var tables = bypasses.ToHashSet();
            var grids = served.Unrestricted.Where(grid => TablesOf(grid.Table).Any(tables.Contains)).Select(grid => grid.Name).ToList();
            if (grids.Count == 0)
            {
                continue;
            }

            yield return bypasses.Key is { } role
                ? $"The role {ErrorText.Quote(role)} bypasses the row-level security of {ErrorText.List(grids)}, so its requests can reach "
                    + $"every row there. Unless that is meant, {howToSetRole} "
                    + "that is no superuser, does not own the table and lacks BYPASSRLS."
                : $"The views behind {ErrorText.List(grids)} read their tables as an owner who bypasses row-level security. "
                    + "Unless that is meant, run ALTER VIEW ... SET (security_invoker = true), or stop serving them.";
        }
    }

    private static IEnumerable<(string Schema, string Name)> TablesOf(Table table) =>
        [table.FullName, .. table.Query?.OtherTables.ToList() ?? []];
}
