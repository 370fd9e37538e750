using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Queries;
using GridApi.Core.Schema;

namespace GridApi.Core.Binding.Grouping;

/// <summary>
/// Binds the filters on groups: <c>having</c>, and a client's filters on pivot columns. They are filters like any other, on a made-up
/// grid whose fields are the groups' columns.
/// </summary>
internal static class HavingBinder
{
    /// <summary>Binds the filters as a query on the made-up grid. Returns null where nothing filters the groups.</summary>
    public static BoundQuery? Bind(Query query, BoundGroups groups, BindingScope scope)
    {
        var requested = groups.Query;
        if (requested.PivotFilter is null && requested.Having.Count == 0)
        {
            return null;
        }

        var pivoted = (requested.PivotFilter?.Columns ?? []).Select(name =>
            (name, groups.Aggregates.First(aggregate => aggregate.Name == requested.PivotedIn(name)!.Name).Type));
        var columns = GridOf(scope.Grid, pivoted.Concat(requested.Having.Count == 0 ? [] : ValuesOf(groups)));
        var context = new DialectContext(columns, scope.Zone);
        Filter?[] filters = [requested.PivotFilter?.Read(context), .. requested.Having.Select(read => read(context))];
        if (filters.OfType<Filter>().ToList() is not [var first, ..] given)
        {
            return null;
        }

        if (requested.By.Count == 0 && !requested.HidesLeaves)
        {
            throw RequestException.Invalid(first.Path, "This filters groups, and there are none. Group by a field, or use 'filter'.");
        }

        var filter = given.Count == 1 ? first : GroupFilter.Of(first.Path, Junction.And, [.. given]);
        return QueryBinder.Bind(
            new() { Filter = filter, Window = query.Window, TimeZone = scope.Zone, WeekStart = scope.WeekStart },
            columns,
            scope.Now.ToDateTimeOffset());
    }

    /// <summary>A group's count and aggregates.</summary>
    public static IEnumerable<(string Name, DataType Type)> ValuesOf(BoundGroups groups) =>
        groups.Aggregates.Select(aggregate => (aggregate.Name, aggregate.Type)).Prepend((BoundGroups.CountName, DataType.Int8));

    /// <summary>A grid without a key that has these columns, under the limits of the real one.</summary>
    public static Grid GridOf(Grid grid, IEnumerable<(string Name, DataType Type)> columns)
    {
        var fields = columns.DistinctBy(column => column.Name).Select((column, index) => new Field
        {
            Name = column.Name,
            Label = column.Name,
            Column = $"f{index}",
            Type = column.Type,
            IsNullable = true,
        });
        return new()
        {
            Name = grid.Name,
            Table = grid.Table,
            Fields = new(fields, field => field.Name),
            Key = [],
            Limits = grid.Limits,
            Extensions = grid.Extensions,
        };
    }
}
