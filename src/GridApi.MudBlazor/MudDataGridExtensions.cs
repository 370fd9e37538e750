using GridApi.Client;
using GridApi.Core.Composing;
using MudBlazor;

namespace GridApi;

/// <summary>Connects a grid to MudBlazor's <c>MudDataGrid</c>, with the sorts and filters of its property columns.</summary>
public static class MudDataGridExtensions
{
    /// <summary>Gives a <c>MudDataGrid</c> that has a pager its pages.</summary>
    /// <typeparam name="T">The type of a row.</typeparam>
    /// <param name="source">The grid.</param>
    /// <param name="filter">Gives a condition of your own for each load. Call <c>ReloadServerData</c> when it changes.</param>
    /// <example><code>&lt;MudDataGrid T="Order" ServerData="Orders.ToServerData()" Filterable="true"&gt;</code></example>
    public static Func<GridState<T>, CancellationToken, Task<GridData<T>>> ToServerData<T>(
        this IGridSource<T> source, Func<GridFilter?>? filter = null)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(source);
        return (state, ct) => ReadAsync(
            source, state.SortDefinitions, Join(state.FilterDefinitions, filter), (long)state.Page * state.PageSize, state.PageSize, ct);
    }

    /// <summary>Gives a virtualized <c>MudDataGrid</c> the rows that are scrolled into view.</summary>
    /// <typeparam name="T">The type of a row.</typeparam>
    /// <param name="source">The grid.</param>
    /// <param name="filter">Gives a condition of your own for each load. Call <c>ReloadServerData</c> when it changes.</param>
    /// <example>
    /// <code>&lt;MudDataGrid T="Order" VirtualizeServerData="Orders.ToVirtualizeServerData()" Virtualize="true"&gt;</code>
    /// </example>
    public static Func<GridStateVirtualize<T>, CancellationToken, Task<GridData<T>>> ToVirtualizeServerData<T>(
        this IGridSource<T> source, Func<GridFilter?>? filter = null)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(source);
        return (state, ct) =>
            ReadAsync(source, state.SortDefinitions, Join(state.FilterDefinitions, filter), state.StartIndex, state.Count, ct);
    }

    private static GridFilter Join<T>(IEnumerable<IFilterDefinition<T>>? columns, Func<GridFilter?>? appFilter) =>
        GridFilter.AllOf(columns?.Select(MudFilters.Of) ?? []).And(appFilter?.Invoke());

    private static async Task<GridData<T>> ReadAsync<T>(
        IGridSource<T> source, IEnumerable<SortDefinition<T>>? sort, GridFilter filter, long start, int size, CancellationToken ct)
        where T : class
    {
        var query = new GridQueryOptions
        {
            Filter = filter,
            Sort = sort?.OrderBy(item => item.Index).Select(item => new GridSort(MemberNames.Of(typeof(T), item.SortBy), item.Descending))
                .ToList(),
            Start = start,

            // The pager's choice "All" is the greatest size.
            Limit = size == int.MaxValue ? null : size,
        };
        var (rows, count) = await ComponentWindow.ReadAsync(source, query, ct);
        return new() { Items = rows, TotalItems = count };
    }
}
