using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Aggregates;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Requests;

namespace GridApi.Core.Clients.Mui;

/// <summary>Reads MUI's row grouping, aggregation and pivoting, and resolves sorts and filters on its grouping columns.</summary>
internal static class MuiGroupReader
{
    private const string GroupingColumn = "__row_group_by_columns_group_";

    private static readonly Aggregate[] Functions =
    [
        new Sum(startsAtZero: true), new Count("size", includesNulls: true), new CountBoolean("sizeTrue", true),
        new CountBoolean("sizeFalse", false),
    ];

    /// <summary>The grouping that is asked for, or null where the grid neither groups nor aggregates.</summary>
    public static GroupQuery? Read(InputValue body, Grid grid)
    {
        var pivot = body["pivotModel"];
        if (!pivot.IsNull && !pivot.IsObject)
        {
            throw pivot.Expected("an object with rows, columns and values");
        }

        var rows = GroupReader.ItemsOf(pivot["rows"]);
        var columns = GroupReader.ItemsOf(pivot["columns"]);
        var values = GroupReader.ItemsOf(pivot["values"]);
        var isPivotMode = rows.Count + columns.Count + values.Count > 0;
        var groupNames = rows.Count > 0 ? rows.Select(row => row["field"]) : GroupReader.ItemsOf(body["groupFields"]);
        var by = groupNames.Select(name => ReadField(name, grid)).ToList();
        var aggregates = isPivotMode
            ? values.ConvertAll(value => ReadAggregate(FieldName.Read(value["field"]), value["aggFunc"], grid))
            : ReadAggregationModel(body["aggregationModel"], grid);
        var keys = GroupReader.ItemsOf(body["groupKeys"]);
        if (by.Count + aggregates.Count == 0 && !isPivotMode)
        {
            return null;
        }

        return new()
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
            HidesLeaves = isPivotMode,
            Having = by.Count > 0 || isPivotMode ? GroupReader.ReadHaving(body) : [],
            WantsTotals = keys.Count == 0,
        };
    }

    /// <summary>Resolves sorts on grouping columns. Such a sort orders its own level's groups by key, and no other level.</summary>
    public static ClientSort Resolve(ClientSort sort, GroupQuery? groups)
    {
        var level = groups?.By.ElementAtOrDefault(groups.Keys.Count)?.Name;
        HashSet<string?> grouped = [.. groups?.By.Select(field => field.Name) ?? []];
        grouped.ExceptWith(groups?.Aggregates.Select(aggregate => aggregate.Name) ?? []);
        return sort.Renamed(name =>
        {
            var field = FieldOf(name, level) ?? (grouped.Contains(name) ? name : null);
            if (field is null)
            {
                return name == GroupingColumn + "_" ? null : name;
            }

            return field == level ? BoundGroups.KeyName : null;
        });
    }

    /// <summary>
    /// Moves each filter on a grouping column to that column's field. Where one column shows all levels, that is the outermost group's
    /// field.
    /// </summary>
    public static InputValue Resolve(InputValue filterModel, GroupQuery? groups)
    {
        if (groups is not { By: [var outermost, ..] } || filterModel["items"] is not { IsArray: true } items)
        {
            return filterModel;
        }

        InputValue Rename(InputValue item)
        {
            var name = item["field"];
            var field = name.IsString ? FieldOf(name.AsString(), outermost.Name) : null;
            return field is null ? item : Replace(item, "field", InputValue.Of(field, name.Path));
        }

        return Replace(filterModel, "items", InputValue.ListOf([.. items.Items().Select(Rename)], items.Path));
    }

    /// <summary>An object with another value for one of its members.</summary>
    public static InputValue Replace(InputValue whole, string name, InputValue value) =>
        InputValue.ObjectOf(
            whole.Members().Select(member => InputValue.SameName(member.Name, name) ? (member.Name, value) : member), whole.Path);

    /// <summary>The field behind a grouping column, or null for any other column.</summary>
    private static string? FieldOf(string column, string? singleColumnField)
    {
        if (!column.StartsWith(GroupingColumn, StringComparison.Ordinal))
        {
            return null;
        }

        return column[GroupingColumn.Length..] switch
        {
            "_" => singleColumnField,
            [_, .., '_', '_'] rest => rest[..^2],
            _ => null,
        };
    }

    private static List<AggregateItem> ReadAggregationModel(InputValue model, Grid grid)
    {
        if (model.IsNull)
        {
            return [];
        }

        var chosen = model.Members().Where(member => !member.Value.IsNull);
        return [.. chosen.Select(member => ReadAggregate(new(member.Name, member.Value.Path), member.Value, grid))];
    }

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
        var suffix = dash > 0 ? name.Text[dash..] : "";
        Bucket? part = suffix switch
        {
            "-year" => Bucket.YearLabel,
            "-quarter" => Bucket.QuarterLabel,
            _ => null,
        };
        return new(part is null ? name : name with { Text = name.Text[..dash] }, part) { Name = name.Text };
    }
}
