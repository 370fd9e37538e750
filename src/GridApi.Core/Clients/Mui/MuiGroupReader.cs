using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Aggregates;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Requests;

namespace GridApi.Core.Clients.Mui;

/// <summary>Reads MUI's row grouping, aggregation and pivoting, and gives its grouping columns their meaning.</summary>
internal static class MuiGroupReader
{
    private const string GroupingColumn = "__row_group_by_columns_group_";

    private static readonly Aggregate[] Functions =
    [
        new Sum(startsAtZero: true), new Count("size", includesNulls: true), new CountBoolean("sizeTrue", true),
        new CountBoolean("sizeFalse", false),
    ];

    /// <summary>Null where the grid neither groups nor aggregates.</summary>
    public static GroupQuery? Read(InputValue body, Grid grid)
    {
        var (pivot, model) = (body["pivotModel"], body["aggregationModel"]);
        if (!pivot.IsNull && !pivot.IsObject)
        {
            throw pivot.Expected("an object with rows, columns and values");
        }

        var (rows, columns, values) =
            (GroupReader.ItemsOf(pivot["rows"]), GroupReader.ItemsOf(pivot["columns"]), GroupReader.ItemsOf(pivot["values"]));
        var pivots = rows.Count + columns.Count + values.Count > 0;
        var by = (rows.Count > 0 ? rows.Select(row => row["field"]) : GroupReader.ItemsOf(body["groupFields"]))
            .Select(name => ReadField(name, grid)).ToList();
        List<AggregateItem> aggregates =
            pivots ? values.ConvertAll(value => ReadAggregate(FieldName.Read(value["field"]), value["aggFunc"], grid))
            : model.IsNull ? []
            : [.. model.Members().Where(it => !it.Value.IsNull).Select(it => ReadAggregate(new(it.Name, it.Value.Path), it.Value, grid))];
        var keys = GroupReader.ItemsOf(body["groupKeys"]);
        return by.Count + aggregates.Count == 0 && !pivots ? null : new()
        {
            Options = new()
            {
                // MUI reads the key from _key, so the field's name is free for its aggregate.
                WritesKeyAndChildren = true,
                OnNameClash = NameClash.KeepAggregate,
                HasOnlyPivotColumns = true,
                EscapesSeparator = true,
            },
            By = by,
            Keys = by.Count == 0 ? [] : keys.ConvertAll(key => GroupIds.ToKey(key, grid.Limits)),
            Aggregates = aggregates,
            PivotBy = aggregates.Count == 0 ? [] : columns.ConvertAll(column => ReadPivotColumn(column, grid)),
            Separator = ">",
            HidesLeaves = pivots,
            WantsTotals = keys.Count == 0,
        };
    }

    /// <summary>A grouping column sorts the groups that it shows, by key, and leaves the other levels alone.</summary>
    public static ClientSort Resolve(ClientSort sort, GroupQuery? groups)
    {
        var level = groups?.By.ElementAtOrDefault(groups.Keys.Count)?.Name;
        HashSet<string?> grouped = [.. groups?.By.Select(field => field.Name) ?? []];
        grouped.ExceptWith(groups?.Aggregates.Select(aggregate => aggregate.Name) ?? []);
        return sort.Renamed(name => (FieldOf(name, level) ?? (grouped.Contains(name) ? name : null)) switch
        {
            null => name == GroupingColumn + "_" ? null : name,
            var field => field == level ? BoundGroups.KeyName : null,
        });
    }

    /// <summary>A filter on a grouping column is one on its field. The single column's is the outermost.</summary>
    public static InputValue Resolve(InputValue filterModel, GroupQuery? groups)
    {
        if (groups is not { By: [var outermost, ..] } || filterModel["items"] is not { IsArray: true } items)
        {
            return filterModel;
        }

        InputValue Rename(
            InputValue item) => item["field"] is { IsString: true } name && FieldOf(name.AsString(), outermost.Name) is { } field
            ? Replace(item, "field", InputValue.Of(field, name.Path))
            : item;

        return Replace(filterModel, "items", InputValue.ListOf([.. items.Items().Select(Rename)], items.Path));
    }

    private static InputValue Replace(InputValue whole, string name, InputValue value) =>
        InputValue.ObjectOf(
            whole.Members().Select(member => InputValue.SameName(member.Name, name) ? (member.Name, value) : member), whole.Path);

    private static string? FieldOf(string column, string? ofSingleColumn) =>
        !column.StartsWith(GroupingColumn, StringComparison.Ordinal) ? null : column[GroupingColumn.Length..] switch
        {
            "_" => ofSingleColumn,
            [_, .., '_', '_'] rest => rest[..^2],
            _ => null,
        };

    private static AggregateItem ReadAggregate(FieldName field, InputValue function, Grid grid) =>
        new(field, Aggregate.Read(function, [.. Functions, .. grid.Extensions.Aggregates]), field.Text, function.Path);

    private static GroupField ReadPivotColumn(InputValue column, Grid grid) => ReadField(column["field"], grid) with
    {
        Descending = !column["sort"].IsNull && column["sort"].AsChoice("direction", "asc", "desc") == "desc",
    };

    // The grid offers each date column's year and quarter as columns of their own.
    private static GroupField ReadField(InputValue input, Grid grid)
    {
        var name = FieldName.Read(input);
        var dash = grid.Fields.Find(name.Text) is null ? name.Text.LastIndexOf('-') : -1;
        Bucket? part = dash <= 0 ? null
            : name.Text[dash..] switch { "-year" => Bucket.YearLabel, "-quarter" => Bucket.QuarterLabel, _ => null };
        return new(part is null ? name : name with { Text = name.Text[..dash] }, part) { Name = name.Text };
    }
}
