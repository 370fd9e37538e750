using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Queries;

namespace GridApi.Core.Clients.Mui;

/// <summary>
/// Takes the items that filter groups out of MUI's filter model. Those are the items on pivot columns and, with
/// <c>groupAggFiltering</c>, those on aggregated columns. In the browser an aggregated column's filter tests rows, so that is the default.
/// </summary>
internal static class MuiGroupFilters
{
    /// <summary>The model that is left for the rows, and the groups with their filter.</summary>
    public static (InputValue RowModel, GroupQuery? Groups) Split(
        InputValue model, GroupQuery? groups, InputValue body, Grid grid, IDialect dialect)
    {
        var filtersAggregates = body["groupAggFiltering"].OptionalBoolean() is true;

        // Over the limit on aggregates the request is rejected anyway, and matching the names would take long.
        if (groups is null || groups.Aggregates.Count > grid.Limits.Aggregates || model["items"] is not { IsArray: true } items)
        {
            return (model, groups);
        }

        var hasPivotColumns = groups.PivotBy.Count > 0;
        bool NamesGroupValue(string name) => hasPivotColumns
            ? grid.Fields.Find(name) is null && groups.PivotedIn(name) is not null
            : filtersAggregates && groups.By.Count > 0 && groups.Aggregates.Any(aggregate => aggregate.Name == name);

        bool IsOnGroups(InputValue item) => item["field"].IsString && NamesGroupValue(item["field"].AsString());

        var byIsOnGroups = items.Items().ToLookup(IsOnGroups);
        if (!byIsOnGroups[true].Any())
        {
            return (model, groups);
        }

        var logic = model["logicOperator"];
        if (MuiDialect.ReadJunction(logic) is Junction.Or && byIsOnGroups.Count(side => side.Any(IsActive)) > 1)
        {
            throw logic.Invalid("'or' cannot join a filter on rows and one on the groups' aggregates. Use 'and', or remove one.");
        }

        // The other side's items become empty ones, which filter nothing, so that an error names an item's own index.
        InputValue WithItems(InputValue whole, bool areOnGroups)
        {
            var sideItems = items.Items().Select(item => IsOnGroups(item) == areOnGroups ? item : InputValue.ObjectOf([], item.Path));
            return MuiGroupReader.Replace(whole, "items", InputValue.ListOf([.. sideItems], items.Path));
        }

        var withoutQuickFilter = MuiGroupReader.Replace(model, "quickFilterValues", InputValue.ListOf([], model.Path));
        var groupModel = WithItems(withoutQuickFilter, areOnGroups: true);
        Filter? Read(DialectContext context) => dialect.Read(groupModel, context);
        var filtered = hasPivotColumns
            ? groups with { PivotFilter = ([.. byIsOnGroups[true].Select(item => item["field"].AsString())], Read) }
            : groups with { Having = [.. groups.Having, Read] };
        return (WithItems(model, areOnGroups: false), filtered);
    }

    // The grid also sends an item that the user has yet to fill in.
    private static bool IsActive(InputValue item) =>
        !MuiCondition.IsUnfilled(item["value"]) || item["operator"].OptionalString() is "isEmpty" or "isNotEmpty";
}
