using GridApi.EntityFrameworkCore.Paging;

namespace GridApi;

/// <summary>Runs a grid's request over an application's own EF Core query.</summary>
public static class GridQueryableExtensions
{
    /// <summary>
    /// Filters, sorts, counts and pages a query as the <c>query</c> route does a grid. The request can name only members of
    /// <typeparamref name="T"/> that the application's JSON shows. The query's own <c>OrderBy</c> is the default sort.
    /// </summary>
    /// <typeparam name="T">An entity type, or the type that the query selects. Entities are not tracked.</typeparam>
    /// <param name="query">A query on Npgsql.</param>
    /// <param name="request">A parameter of the endpoint, or a request that was built in code.</param>
    /// <param name="cancellationToken">Cancels the query in the database.</param>
    /// <exception cref="GridRequestException">The request is wrong or over a limit, or the database has failed it.</exception>
    /// <example>
    /// <code>
    /// db.Orders.Where(o => o.CustomerId == id).Select(o => new OrderDto(o.Id, o.Total)).ToGridPageAsync(request, ct)
    /// </code>
    /// </example>
    public static Task<GridPage<T>> ToGridPageAsync<T>(
        this IQueryable<T> query, GridRequest request, CancellationToken cancellationToken = default)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(query);
        ArgumentNullException.ThrowIfNull(request);
        return new PageRequest<T>(query, request).RunAsync(cancellationToken);
    }
}
