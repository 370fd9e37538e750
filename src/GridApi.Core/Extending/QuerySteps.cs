using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Queries;
using GridApi.Core.Validation;

namespace GridApi.Core.Extending;

/// <summary>Runs the host's steps on a query. What they give is then limited and bound as any request is.</summary>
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
            var enriched = new GridQuery(grid.Name, inputFilter, services, ct);
            foreach (var step in steps)
            {
                await step(enriched);
            }

            AppFilter.RequireVisible(enriched.Filter.Conditions().Except(inputFilter.Conditions()), path, grid);

            // An untouched filter keeps the marks by which its dialect's conditions count as one.
            var filter = enriched.Filter == inputFilter ? original : enriched.Filter.Resolve(context);
            return Narrow(filter, enriched.Narrowing, path, context);
        }
        catch (GridRefusalException error)
        {
            throw AppCode.Reject(error, path);
        }
        catch (Exception error) when (AppCode.IsAboutValue(error))
        {
            throw RequestException.Invalid(path, "The application cannot read this filter. Check the type of each value.");
        }
    }

    private static Filter? Narrow(Filter? filter, GridFilter narrowing, InputPath path, DialectContext context) =>
        narrowing.Kind is GridFilterKind.Empty || AppFilter.ReadOwn(narrowing, "the application's filter", path, context) is not { } added
            ? filter
            : GroupFilter.Of(path, Junction.And, [.. Conjuncts(filter), added with { IsFieldless = true }]);

    // Joining the caller's own AND costs no level of nesting.
    private static Filter?[] Conjuncts(Filter? filter) =>
        filter is GroupFilter { Junction: Junction.And, IsFieldless: false, IsOneCondition: false } group ? [.. group.Items] : [filter];
}
