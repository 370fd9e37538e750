using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Queries;
using GridApi.Core.Validation;

namespace GridApi.Core.Extending;

/// <summary>Runs the application's query steps. Their result is then checked against the limits and bound, as any request is.</summary>
internal sealed class QuerySteps(IReadOnlyList<Func<GridQuery, Task>> steps)
{
    public static async ValueTask<Query> RunAsync(Query query, Grid grid, IServiceProvider services, CancellationToken ct)
    {
        if (grid.Extensions.RewriteFilter is not { } rewrite)
        {
            return query;
        }

        QueryValidator.Enforce(query, grid.Limits);
        return query with { Filter = await rewrite(query.Filter, new(grid, query.TimeZone), services, ct) };
    }

    public async ValueTask<Filter?> RewriteAsync(Filter? original, DialectContext context, IServiceProvider services, CancellationToken ct)
    {
        var grid = context.Grid;
        var path = original?.Path ?? InputPath.Root["filter"];
        try
        {
            var inputFilter = GridFilter.From(original);
            var gridQuery = new GridQuery(grid.Name, inputFilter, services, ct);
            foreach (var step in steps)
            {
                await step(gridQuery);
            }

            AppFilter.RequireVisible(gridQuery.Filter.Conditions().Except(inputFilter.Conditions()), path, grid);

            // An unchanged filter keeps its original tree, whose flags make a dialect's several leaves count as one condition.
            var filter = gridQuery.Filter == inputFilter ? original : gridQuery.Filter.Resolve(context);
            return Narrow(filter, gridQuery.Narrowing, path, context);
        }
        catch (GridRefusalException error)
        {
            throw AppCode.Reject(error, path);
        }
        catch (Exception error) when (AppCode.IsCausedByValue(error))
        {
            throw RequestException.Invalid(path, "The application cannot read this filter. Check the type of each value.");
        }
    }

    private static Filter? Narrow(Filter? filter, GridFilter narrowing, InputPath path, DialectContext context)
    {
        if (narrowing.Kind is GridFilterKind.Empty)
        {
            return filter;
        }

        var added = AppFilter.ReadOwn(narrowing, "the application's filter", path, context);
        return added is null ? filter : GroupFilter.Of(path, Junction.And, [.. Conjuncts(filter), added with { IsKeptByFacets = true }]);
    }

    // The caller's top-level AND is extended instead of wrapped, so that narrowing adds no level of nesting.
    private static Filter?[] Conjuncts(Filter? filter) =>
        filter is GroupFilter { Junction: Junction.And, IsKeptByFacets: false, IsOneCondition: false } group ? [.. group.Items] : [filter];
}
