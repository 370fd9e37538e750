namespace GridApi;

/// <summary>
/// A grid whose rows are <typeparamref name="T"/>. It comes from <c>http.Grid&lt;T&gt;("name")</c>, or from the services of the
/// application that serves the grid. A rejection or a failure is a <see cref="GridRequestException"/>.
/// </summary>
/// <typeparam name="T">A type whose properties have the names of the grid's fields. It may leave some out.</typeparam>
/// <example>
/// <code>
/// var page = await orders.QueryAsync(new() { Filter = GridFilter.Field&lt;Order&gt;(o => o.Total).Gt(100), Limit = 20 });
/// await orders.UpdateAsync(page.Rows[0], page.Rows[0] with { Total = 90 });
/// </code>
/// </example>
public interface IGridSource<T>
    where T : class
{
    /// <summary>Reads a window of rows.</summary>
    Task<GridPage<T>> QueryAsync(GridQueryOptions query, CancellationToken cancellationToken = default);

    /// <summary>Counts the values of a field, the commonest first.</summary>
    /// <param name="field">A field or a path.</param>
    /// <param name="query">Its filter, search and time zone choose the rows, and its limit is the most values to list.</param>
    /// <param name="cancellationToken">Cancels the request.</param>
    Task<GridFacet> FacetAsync(string field, GridQueryOptions? query = null, CancellationToken cancellationToken = default);

    /// <summary>Inserts a row, and gives it as it was stored. Nulls, and a key of zero, are left for the grid to fill in.</summary>
    Task<T> InsertAsync(T row, CancellationToken cancellationToken = default);

    /// <summary>Stores the cells that differ from a row as it was read, and gives the row as it was stored.</summary>
    /// <param name="original">A row from a source. If it has changed in the database since, the edit is rejected with a 409.</param>
    /// <param name="edited">A changed copy of it, or the same object if that was changed in place.</param>
    /// <param name="cancellationToken">Cancels the request.</param>
    Task<T> UpdateAsync(T original, T edited, CancellationToken cancellationToken = default);

    /// <summary>Deletes a row. If it came from a source and has changed in the database since, that is rejected with a 409.</summary>
    Task DeleteAsync(T row, CancellationToken cancellationToken = default);
}
