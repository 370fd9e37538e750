using GridApi.Core.Grids;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Schema;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Translation;

/// <summary>
/// Writes the rows that a policy allows as a subquery. PostgreSQL flattens it, so the policy's predicate and the request's share
/// indexes. It may then evaluate the request's conditions on forbidden rows first. An error there would reveal such a row, so any cell
/// that could raise one is wrapped in a CASE on the policy.
/// </summary>
internal static class PolicySql
{
    private const string AllowedColumnName = "_allowed";

    /// <summary>The name of the source's column that is true of every allowed row.</summary>
    public static string AllowedColumn(Grid grid) => RowMembers.FreeName(AllowedColumnName, grid.Table);

    public static string Rows(Grid grid, RowPolicy policy, SqlScope outer)
    {
        outer.Facts = outer.Facts with { HasRowFilter = true };
        var (scope, allowed) = outer.InsidePolicy(policy);
        string Computed(Field field)
        {
            var cell = RowSource.Cell(scope.Alias, policy.Grid.Fields.Find(field.Name)!);
            var guarded = grid.Key.Contains(field) ? cell : OnlyIfAllowed(allowed, cell);
            return $"{guarded} AS {SqlNames.Quote(field.Computation!.Alias)}";
        }

        string[] columns =
        [
            .. RowSource.StoredNames(grid).Select(name => $"{scope.Alias}.{name}"),
            .. grid.Fields.Where(field => field.Computation is not null).Select(Computed),
            .. grid.Editing is { Version.Column: { } version }
                ? [$"{VersionSql.Of(grid, scope.Alias)} AS {SqlNames.Quote(version)}"]
                : Array.Empty<string>(),
            $"({allowed}) AS {SqlNames.Quote(AllowedColumn(grid))}",
        ];
        return $"(SELECT {string.Join(", ", columns)} FROM {scope.From} WHERE {allowed})";
    }

    /// <summary>
    /// Whether reading the field may raise an error: a view's column may be any expression, and the type json holds texts that jsonb
    /// rejects.
    /// </summary>
    public static bool MayFail(Grid grid, Field field) =>
        field.Column is not null && !grid.Key.Contains(field) && field != grid.Tree?.ParentKey
        && (grid.Table.Kind is TableKind.View || (field.Type.Element ?? field.Type).Is("json"));

    public static string Guard(string cell, string alias, Grid grid) =>
        OnlyIfAllowed($"{alias}.{SqlNames.Quote(AllowedColumn(grid))}", cell);

    private static string OnlyIfAllowed(string allowed, string cell) => $"(CASE WHEN {allowed} THEN {cell} END)";
}
