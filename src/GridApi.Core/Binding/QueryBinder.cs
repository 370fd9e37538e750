using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Validation;
using NodaTime;

namespace GridApi.Core.Binding;

/// <summary>The one way from a query to something that can be translated, so that no route can skip a limit or a hidden field.</summary>
internal static class QueryBinder
{
    public static BoundQuery Bind(Query query, Grid grid, DateTimeOffset now)
    {
        QueryValidator.Enforce(query, grid.Limits);
        var scope = new BindingScope(grid, query.TimeZone) { Now = Instant.FromDateTimeOffset(now) };
        if (query.SearchFields.Count > 0)
        {
            scope = scope with { SearchFields = Distinct(query.SearchFields, name => FindSearchable(name, scope), scope) };
        }

        return new(
            grid,
            query,
            Condition.All(FilterBinder.Bind(query.Filter, scope), FilterBinder.Bind(query.Search, scope)),
            SortBinder.Bind(query.Sort.Count > 0 ? query.Sort : grid.DefaultSort, scope),
            query.Fields is null ? grid.Fields : PickFields(query.Fields, query.HasRowIds, scope));
    }

    private static List<Field> PickFields(IReadOnlyList<FieldName> names, bool hasRowIds, BindingScope scope)
    {
        var picked = Distinct(names, scope.FindField, scope);
        var key = hasRowIds ? SortBinder.IdentifyingFields(scope.Grid) ?? [] : scope.Grid.Key;
        return [.. key.Except(picked), .. picked];
    }

    // A grid has only so many fields, but there is no end to the paths into its JSON.
    private static List<Field> Distinct(IReadOnlyList<FieldName> names, Func<FieldName, Field> find, BindingScope scope)
    {
        var (fields, paths, most) = (new List<Field>(), 0, scope.Grid.Limits.Nodes);
        foreach (var (field, name) in names.Select(name => (Field: find(name), name)).DistinctBy(found => found.Field.Name))
        {
            fields.Add(scope.Declares(field) || ++paths <= most
                ? field
                : throw RequestException.Limit(name.Place, $"This list has more paths than the limit 'nodes', which is {most}. Send fewer."));
        }

        return fields;
    }

    private static Field FindSearchable(FieldName name, BindingScope scope) =>
        scope.FindField(name) is { IsSearchable: true } field ? field : throw RequestException.Invalid(
            name.Place,
            Wording.Unknown("searchable field", name.Text, scope.Grid.Fields.Where(it => it.IsSearchable).Select(it => it.Name)));
}
