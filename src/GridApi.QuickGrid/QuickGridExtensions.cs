using System.Runtime.CompilerServices;
using GridApi.Client;
using GridApi.Core.Composing;
using GridApi.Core.Errors;
using Microsoft.AspNetCore.Components.QuickGrid;

namespace GridApi;

/// <summary>Connects a grid to Blazor's QuickGrid.</summary>
public static class QuickGridExtensions
{
    /// <summary>Gives a QuickGrid its pages, virtual scrolling and sorts. It reloads when the filter or the search changes.</summary>
    /// <typeparam name="T">The type of a row.</typeparam>
    /// <param name="source">The grid.</param>
    /// <param name="filter">The condition that rows must meet.</param>
    /// <param name="search">Words that must each be in some searchable field.</param>
    /// <example><code>&lt;QuickGrid ItemsProvider="Orders.ToItemsProvider(filter)" Virtualize="true"&gt;</code></example>
    public static GridItemsProvider<T> ToItemsProvider<T>(this IGridSource<T> source, GridFilter? filter = null, string? search = null)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(source);

        // QuickGrid reloads whenever it is given another delegate, so each render with the same arguments must give the same one.
        if (!Provider<T>.Latest.TryGetValue(source, out var provider) || provider.Filter != filter || provider.Search != search)
        {
            provider = new(source, filter, search);
            Provider<T>.Latest.AddOrUpdate(source, provider);
        }

        return provider.Delegate;
    }

    private sealed record Provider<T>(IGridSource<T> Source, GridFilter? Filter, string? Search)
        where T : class
    {
        private const int FirstRows = 100;

        public static ConditionalWeakTable<IGridSource<T>, Provider<T>> Latest { get; } = [];

        public GridItemsProvider<T> Delegate => field ??= ReadAsync;

        private async ValueTask<GridItemsProviderResult<T>> ReadAsync(GridItemsProviderRequest<T> request)
        {
            try
            {
                return await ReadAsync(request, request.Count);
            }
            catch (GridRequestException refusal) when (request.Count is null && refusal.Code == ErrorCode.LimitExceeded.Name)
            {
                // A virtualized QuickGrid also asks for all rows once, before it has measured its viewport.
                return await ReadAsync(request, FirstRows);
            }
        }

        private async ValueTask<GridItemsProviderResult<T>> ReadAsync(GridItemsProviderRequest<T> request, int? limit)
        {
            var query = new GridQueryOptions
            {
                Filter = Filter,
                Search = Search,
                Sort = [.. request.GetSortByProperties().Select(ToSort)],
                Start = request.StartIndex,
                Limit = limit,
            };
            var (rows, count) = await ComponentWindow.ReadAsync(Source, query, request.CancellationToken);
            return GridItemsProviderResult.From(rows, count);
        }

        private static GridSort ToSort(SortedProperty sorted) =>
            new(MemberNames.Of(typeof(T), sorted.PropertyName), sorted.Direction is SortDirection.Descending);
    }
}
