using System.Text.Json;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Postgres.Cells;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Events;

/// <summary>A statement, and the formats of the cells that it selects.</summary>
internal sealed record NotificationQuery(Statement Statement, IReadOnlyList<CellFormat> Formats);

/// <summary>Writes the queries that one caller's grids need about some rows of a change notification.</summary>
internal sealed class NotificationSql(ChangeNotification notification, IReadOnlyList<string?[]> rows, SqlEnvironment environment)
{
    private const string Alias = "n";

    private readonly SqlParameters parameters = new();

    /// <summary>Selects the rows' keys, whether or not the rows still exist.</summary>
    public NotificationQuery Keys(Grid grid) => SelectKeys(grid, Alias, Source(grid.Table, grid.Key.Select(field => field.Column!), Alias));

    /// <summary>Selects the positions of the rows that the caller can read now.</summary>
    public NotificationQuery Readable(Grid grid)
    {
        var scope = new SqlScope(grid, environment, parameters);
        RelationPair[] key = [.. grid.Key.Select(field => new RelationPair(field, field))];
        var itself = new Relation { Name = "", Target = grid, On = key, IsMany = false };
        var same = RelationSql.On(itself, Alias, scope.Alias, scope);
        return SelectPositions(
            grid.Table, grid.Key.Select(field => field.Column!), Alias, $"EXISTS (SELECT FROM {scope.From} WHERE {same})");
    }

    /// <summary>
    /// Selects the positions of the rows that the policy or the application's query allows, judged by the notification's values.
    /// </summary>
    public NotificationQuery Allowed(Grid grid, VisibilityColumns visibilityColumns)
    {
        if (grid.Table.Query is { } query)
        {
            var predicate = environment.QuerySqlOf(grid.Table)!.PredicateSql($"(SELECT {Alias}.*)", parameters.Add);
            return SelectPositions(query.BaseTable!, visibilityColumns.Columns, Alias, predicate);
        }

        if (grid is { Policy: null, Table.SelectPolicy: { } security })
        {
            return SelectPositions(grid.Table, visibilityColumns.Columns, SqlNames.Quote(grid.Table.Name), security.Sql);
        }

        var (scope, allowed) = new SqlScope(grid, environment, parameters).InsidePolicy(grid.Policy!);
        return SelectPositions(grid.Table, visibilityColumns.Columns, scope.Alias, allowed);
    }

    /// <summary>
    /// Selects the keys of the grid's readable rows that the joins connect to these rows. Without a key, a null for each.
    /// </summary>
    public NotificationQuery Dependents(Grid grid, Join path, int max)
    {
        var scope = new SqlScope(grid, environment, parameters);
        var reaches = Reaches(scope, [.. path.Steps.Select(step => step.Relation)]);
        return SelectKeys(grid, scope.Alias, $"{scope.From} WHERE {reaches} LIMIT {parameters.Add(max)}");
    }

    private string Reaches(SqlScope scope, Relation[] path)
    {
        var first = path[0];
        if (path.Length == 1)
        {
            var source = Source(first.Target.Table, first.On.Select(pair => pair.Other.Column!), Alias);
            return $"EXISTS (SELECT FROM {source} WHERE {RelationSql.On(first, scope.Alias, Alias, scope)})";
        }

        var inner = scope.Inside(first.Target);
        var on = RelationSql.On(first, scope.Alias, inner.Alias, scope);
        return $"EXISTS (SELECT FROM {inner.From} WHERE {on} AND {Reaches(inner, path[1..])})";
    }

    private NotificationQuery SelectKeys(Grid grid, string alias, string from)
    {
        List<CellFormat> formats = [.. grid.Key.Select(field => CellFormats.For(field.Type))];
        var cells = grid.Key.Zip(formats, (field, format) => format.Select(RowSource.Cell(alias, field)));
        return new(new($"SELECT {string.Join(", ", cells)} FROM {from}", parameters), formats);
    }

    private NotificationQuery SelectPositions(Table table, IEnumerable<string> columns, string alias, string predicate) => new(
        new($"SELECT {alias}.{Position(table)} - 1 FROM {Source(table, columns, alias)} WHERE {predicate}", parameters),
        [new IntegerFormat()]);

    /// <summary>The rows as a subquery with those of the table's columns.</summary>
    private string Source(Table table, IEnumerable<string> names, string alias)
    {
        var cells = table.Columns.IntersectBy(names, column => column.Name).Select(column =>
            $"(cells ->> {Array.IndexOf(notification.Columns, column.Name)})::{SqlNames.Of(column.Type)}"
            + $"{(column.Collation is { } collation ? " COLLATE " + SqlNames.Of(collation) : "")} AS {SqlNames.Quote(column.Name)}, ");
        var parameter = parameters.Add(JsonSerializer.Serialize(rows), "jsonb");
        return $"(SELECT {string.Concat(cells)}place AS {Position(table)} "
            + $"FROM pg_catalog.jsonb_array_elements({parameter}) WITH ORDINALITY AS sent (cells, place)) AS {alias}";
    }

    private static string Position(Table table) => SqlNames.Quote(RowMembers.FreeName("_position", table));
}
