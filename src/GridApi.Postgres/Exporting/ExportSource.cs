using GridApi.Core.Binding.Grouping;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Queries;
using GridApi.Postgres.Grouping;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Exporting;

/// <summary>What an export reads.</summary>
/// <param name="Query">Its fields are the file's columns.</param>
/// <param name="Columns">The SQL of each of those.</param>
/// <param name="Matching">The FROM and WHERE clauses.</param>
/// <param name="Select">Selects some expressions for at most a number of rows, in the file's order.</param>
internal sealed record ExportSource(
    BoundQuery Query, IReadOnlyList<string> Columns, Statement Matching, Func<IReadOnlyList<string>, long, Statement> Select)
{
    public static ExportSource OfRows(BoundQuery query, SqlEnvironment environment)
    {
        var rows = new OrderedRows(query, environment);
        return new(query, rows.Columns, rows.Matching, (selected, limit) => rows.Select(selected, new(0, limit)));
    }

    /// <summary>A row for each combination of all the fields to group by, with its keys, its count and its aggregates.</summary>
    public static ExportSource OfGroups(BoundQuery query, SqlEnvironment environment)
    {
        var groups = query.Groups!;
        var rows = new GroupedRows(query, environment, query.Filter, groups.By, []);
        var known = GroupWindow.ColumnsOf(groups, null).ToDictionary(column => column.Name);
        var keys = groups.By.Zip(rows.Keys).DistinctBy(key => key.First.Name).ToList();
        List<(string Name, ResultOperand Value)> columns =
        [
            .. keys.Select(key => (key.First.Name, key.Second)),
            (BoundGroups.CountName, rows.CountRows()),
            .. known.Values.Select(column => (column.Name, rows.Value(column))),
        ];
        var grid = HavingBinder.GridOf(query.Grid, columns.Select(column => (column.Name, column.Value.Type)));

        OrderTerm Term(SortItem item)
        {
            var name = grid.Fields.Find(item.Field.Text)?.Name
                ?? throw RequestException.Invalid(item.Field.Path, ErrorText.Unknown("column", item.Field.Text, grid.Fields.Names));
            var value = columns.Find(column => column.Name == name).Value;
            var key = new SortKey(value, item.Descending, item.NullsFirst ?? !item.Descending) { IsAbsolute = item.Absolute };
            return groups.By.FirstOrDefault(by => by.Name == name) is { } level ? rows.Sorted(key, level) : OrderTerm.Of(key, rows.Scope);
        }

        var terms = query.Query.Sort.Concat(keys.Select(key => new SortItem(new(key.First.Name, InputPath.Root), false))).Select(Term);
        var order = keys.Count == 0 ? "" : $" ORDER BY {string.Join(", ", terms.Select(term => term.OrderBy(term.Sql)))}";
        var having = groups.Having is { } filter ? GroupWindow.HavingSql(rows, filter, known) : "";
        var matching = new Statement($"FROM {rows.ToQuery().Subquery.Sql} AS g{having}", rows.Scope.Parameters);

        Statement Select(IReadOnlyList<string> selected, long limit)
        {
            var parameters = new SqlParameters(matching);
            return new($"SELECT {string.Join(", ", selected)} {matching.Sql}{order} LIMIT {parameters.Add(limit)}", parameters);
        }

        return new(query with { Grid = grid, Fields = grid.Fields, Query = query.Query with { WantsLabels = false } }, [.. columns.Select(column => column.Value.Sql)], matching, Select);
    }
}
