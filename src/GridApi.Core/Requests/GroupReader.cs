using GridApi.Core.Dialects;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Aggregates;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Queries;

namespace GridApi.Core.Requests;

/// <summary>Reads a query's members for groups, totals and pivots.</summary>
internal static class GroupReader
{
    public static readonly string[] Members = ["groupBy", "groupKeys", "aggregates", "pivotBy", "having"];

    /// <summary>Returns null where the query asks for no groups, totals or pivots.</summary>
    public static GroupQuery? Read(InputValue body, Grid grid)
    {
        var by = body["groupBy"];
        var keys = body["groupKeys"];
        var aggregates = body["aggregates"];
        var pivotBy = body["pivotBy"];
        var having = ReadHaving(body);
        if (by.IsNull && keys.IsNull && aggregates.IsNull && pivotBy.IsNull && having.Count == 0)
        {
            return null;
        }

        var groups = new GroupQuery
        {
            By = ReadFields(by),
            Keys = ItemsOf(keys),
            Aggregates = ItemsOf(aggregates).ConvertAll(item => ReadAggregate(item, grid)),
            PivotBy = ReadFields(pivotBy),
            Having = having,
        };
        return groups is { By: [], Keys: [], Aggregates: [], PivotBy: [], Having: [] } ? null : groups;
    }

    /// <summary>The reader of the member <c>having</c>, in any dialect, if the body has one.</summary>
    public static List<Func<DialectContext, Filter?>> ReadHaving(InputValue body) =>
        body["having"].IsNull ? [] : [context => FilterReader.Read(body["having"], dialect: default, context)];

    public static List<InputValue> ItemsOf(InputValue list) => list.IsNull ? [] : [.. list.Items()];

    private static List<GroupField> ReadFields(InputValue list) => list.IsString
        ? [.. SortReader.Split(list.AsString()).Select((name, index) => new GroupField(new(name, list.Path[index])))]
        : ItemsOf(list).ConvertAll(ReadField);

    private static GroupField ReadField(InputValue item)
    {
        if (!item.IsObject)
        {
            return new(FieldName.Read(item));
        }

        item.AllowOnly("field", "by");
        var by = item["by"];
        return new(
            FieldName.Read(item["field"]),
            by.IsNull ? null : Enum.Parse<Bucket>(by.AsChoice("period", "year", "quarter", "month", "week", "day", "hour"), true));
    }

    private static AggregateItem ReadAggregate(InputValue item, Grid grid)
    {
        item.AllowOnly("field", "fn", "as");
        var name = item["as"].OptionalString();
        if (name is not null && (string.IsNullOrWhiteSpace(name) || name.Length > 200))
        {
            throw item["as"].Expected("a name of 1 to 200 characters");
        }

        return new(FieldName.Read(item["field"]), Aggregate.Read(item["fn"], grid.Extensions.Aggregates), name, item.Path);
    }
}
