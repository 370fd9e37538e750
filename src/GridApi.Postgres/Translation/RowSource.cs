using GridApi.Core.Grids;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Translation;

/// <summary>Writes the FROM item for a grid's rows. Queries, joins and EXISTS subqueries all get it from here.</summary>
internal static class RowSource
{
    /// <summary>The rows that the caller may see. A policy's values are added to the scope's parameters.</summary>
    public static string Of(Grid grid, string alias, SqlScope scope) =>
        scope.PolicyOf(grid) is { } policy
            ? $"{PolicySql.Rows(grid, policy, scope)} AS {alias}"
            : Unrestricted(grid, alias, scope.Environment, scope.Parameters);

    /// <summary>
    /// The table, or a subquery that adds its computed fields. There an expression sees only the table's own columns,
    /// whatever is joined to it, and PostgreSQL flattens it, so indexes still serve.
    /// </summary>
    public static string Unrestricted(Grid grid, string alias, SqlEnvironment environment, SqlParameters parameters)
    {
        parameters.Facts = parameters.Facts.WithTable(grid.Table);
        var standIn = environment.StandIn;
        var rows = environment.QuerySqlOf(grid.Table)?.ToSql(parameters.Add, standIn) ?? standIn;
        if (!Computations(grid).Any())
        {
            return $"{rows ?? SqlNames.Of(grid.Table)} AS {alias}";
        }

        // SELECT * keeps hidden columns' names out of the SQL that explain shows. It needs a grant on the whole table, as reading ctid
        // does.
        string[] columns =
        [
            .. grid.Table.HasRowAddress && rows is null ? ["*", .. AddressNames(grid)] : StoredNames(grid),
            .. Computations(grid).Select(computed => $"({(standIn is null ? computed.Sql : "NULL")}) AS {SqlNames.Quote(computed.Alias)}"),
        ];
        var from = rows is null ? SqlNames.Of(grid.Table) : $"{rows} AS stored";
        return $"(SELECT {string.Join(", ", columns)} FROM {from}) AS {alias}";
    }

    /// <summary>The names of the table's stored columns, including the row's address (<c>ctid</c> and <c>tableoid</c>).</summary>
    public static IEnumerable<string> StoredNames(Grid grid) =>
        grid.Table.Columns.Select(column => SqlNames.Quote(column.Name)).Concat(AddressNames(grid));

    /// <summary>A column or a computed field of the source with that alias.</summary>
    public static string Cell(string alias, Field field) => $"{alias}.{NameOf(field)}";

    public static string NameOf(Field field) => SqlNames.Quote(field.Column ?? field.Computation!.Alias);

    /// <summary>Every cell of the source, by name. A star would also select the columns that the role may not read.</summary>
    public static IEnumerable<string> Cells(string alias, Grid grid) => CellNames(grid).Select(name => $"{alias}.{name}");

    /// <summary>The names of all that a statement may read from the source, the row's address included.</summary>
    public static IEnumerable<string> Names(Grid grid) =>
        CellNames(grid).Concat(AddressNames(grid));

    private static string[] AddressNames(Grid grid) => grid.Table.HasRowAddress ? ["tableoid", "ctid"] : [];

    private static IEnumerable<string> CellNames(Grid grid) =>
        grid.Table.Columns.Select(column => column.Name).Concat(Computations(grid).Select(computed => computed.Alias))
            .Concat(grid.Policy is null ? [] : [PolicySql.AllowedColumn(grid)])
            .Select(SqlNames.Quote);

    private static IEnumerable<Computation> Computations(Grid grid) => grid.Fields.Select(field => field.Computation)
        .Append(grid.Editing is { } editing ? new(VersionSql.Of(grid), editing.Version.Column!) : null)
        .OfType<Computation>();
}
