using GridApi.Core.Binding.Grouping;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Queries;
using GridApi.Core.Validation;
using NodaTime;

namespace GridApi.Core.Binding;

/// <summary>Validates a query and resolves its names. Every route binds here, so that none can skip a limit or a hidden field.</summary>
internal static class QueryBinder
{
    public static BoundQuery Bind(Query query, Grid grid, DateTimeOffset now)
    {
        var scope = ValidateAndCreateScope(query, grid, now);
        var filter = Condition.All(
            FilterBinder.Bind(query.Filter, scope), FilterBinder.Bind(query.Search, scope), SelectionBinder.Bind(query.Selection, scope));
        BoundGroups? groups = null;
        var sort = query.Sort;
        if (query.Groups is { } requested)
        {
            (groups, filter, sort) = GroupBinder.Bind(query, requested, filter, scope);
        }

        var flat = new BoundQuery(
            grid,
            query,
            filter,
            SortBinder.Bind(sort.Count > 0 ? sort : grid.DefaultSort, scope),
            query.Fields is null ? grid.Fields : PickFields(query.Fields, query.HasRowIds, scope))
        {
            Groups = groups,
        };
        flat = query.WantsLabels ? flat with { Labels = LabelBinder.Bind(query, grid, flat.Fields) } : flat;
        return query.Level is { } level ? TreeBinder.Bind(flat, level) : flat;
    }

    /// <summary>Checks a query against the limits, and returns the scope that its names and values are read in.</summary>
    public static BindingScope ValidateAndCreateScope(Query query, Grid grid, DateTimeOffset now)
    {
        QueryValidator.Enforce(query, grid.Limits);
        var scope = new BindingScope(grid, query.TimeZone)
        {
            Now = Instant.FromDateTimeOffset(now),
            WeekStart = query.WeekStart,
            AppVariables = query.AppVariables,
        };
        return query.SearchFields.Count > 0
            ? scope with { SearchFields = SearchedFields.Find(query.SearchFields, scope, forQuickFilter: query.Search is null) }
            : scope;
    }

    private static List<Field> PickFields(IReadOnlyList<FieldName> names, bool hasRowIds, BindingScope scope)
    {
        var picked = scope.FindDistinct(names, scope.FindField);
        var key = hasRowIds ? SortBinder.IdentifyingFields(scope.Grid) ?? [] : scope.Grid.Key;
        return [.. key.Except(picked), .. picked];
    }
}
