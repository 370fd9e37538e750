using GridApi.Core.Binding;
using GridApi.Core.Binding.Grouping;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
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

    /// <summary>A row for each combination of all the fields to group by, with its keys, labels, count and aggregates.</summary>
    public static ExportSource OfGroups(BoundQuery query, ExportFormat format, SqlEnvironment environment)
    {
        var groups = query.Groups!;
        var rows = new GroupedRows(query, environment, query.Filter, groups.By, []);
        var aggregates = GroupWindow.ColumnsOf(groups, null).ToDictionary(column => column.Name);
        var keys = groups.By.Zip(rows.Keys).DistinctBy(key => key.First.Name).ToList();
        var labels = LabelsOf([.. keys.Select(key => key.First)], query, rows);
        var labelColumns = labels
            .Where(label => !keys.Exists(key => key.First.Name == label.Path) && !aggregates.ContainsKey(label.Path))
            .ToLookup(label => label.Key, label => (label.Path, label.Value));
        List<(string Name, ResultOperand Value)> columns =
        [
            .. keys.SelectMany(key => labelColumns[key.First.Name].Prepend((key.First.Name, key.Second))),
            (BoundGroups.CountName, rows.CountRows()),
            .. aggregates.Values.Select(column => (column.Name, rows.Value(column))),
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
        var having = groups.Having is { } filter ? GroupWindow.HavingSql(rows, filter, aggregates) : "";
        var matching = new Statement($"FROM {rows.ToQuery().Subquery.Sql} AS g{having}", rows.Scope.Parameters);

        Statement Select(IReadOnlyList<string> selected, long limit)
        {
            var parameters = new SqlParameters(matching);
            return new($"SELECT {string.Join(", ", selected)} {matching.Sql}{order} LIMIT {parameters.Add(limit)}", parameters);
        }

        var shown = grid.Fields.Zip(columns, (field, column) => (Field: field, column.Value.Sql)).ToList();
        var nested = format.NestsLabels ? labels.ConvertAll(label => (Field: label.Nested, label.Value.Sql)) : [];
        shown.RemoveAll(column => format.NestsLabels && labelColumns.Any(keyLabels => keyLabels.Single().Path == column.Field.Name));
        shown.AddRange(nested);
        var file = query with
        {
            Grid = grid,
            Fields = shown.ConvertAll(column => column.Field),
            Labels = nested.ConvertAll(column => column.Field),
        };
        return new(file, shown.ConvertAll(column => column.Sql), matching, Select);
    }

    // A period is no key, and so has no label.
    private static List<KeyLabel> LabelsOf(List<GroupKey> keys, BoundQuery query, GroupedRows rows) =>
    [
        .. from key in keys
           where key.Operand is not BucketOperand
           let reference = LabelBinder.ForValues(query.Query, query.Grid, key.Field)
           where reference is not null
           select new KeyLabel(key.Name, reference.Path, rows.Label(reference)),
    ];

    /// <summary>The label of the key with that name. As a column of its own, it is named as the path that gives it.</summary>
    private sealed record KeyLabel(string Key, string Path, ResultOperand Value)
    {
        public Field Nested => new() { Name = Key, Label = Key, Type = Value.Type, IsNullable = true };
    }
}
