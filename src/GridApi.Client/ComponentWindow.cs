namespace GridApi.Client;

/// <summary>Reads the rows that a Blazor grid asks for, with the exact count that its pager and its scrollbar need.</summary>
internal static class ComponentWindow
{
    /// <summary>A query without a limit gets all rows, since a grid with no pager would show fewer as if they were all.</summary>
    public static async Task<(List<T> Rows, int Count)> ReadAsync<T>(IGridSource<T> source, GridQueryOptions query, CancellationToken ct)
        where T : class
    {
        Task<GridPage<T>> QueryAsync(int limit) => source.QueryAsync(
            new()
            {
                Filter = query.Filter,
                Search = query.Search,
                Sort = query.Sort,
                Start = query.Start,
                Limit = limit,
                Count = GridCount.Exact,
            },
            ct);

        try
        {
            var page = await QueryAsync(query.Limit ?? 0);
            if (query.Limit is null && page.HasMore)
            {
                page = await QueryAsync(CountOf(page));
            }

            return ([.. page.Rows], CountOf(page));
        }
        catch (OperationCanceledException) when (ct.IsCancellationRequested)
        {
            // The grid has sent a newer request and discards this result. An exception would be shown as an error of the page.
            return ([], 0);
        }
    }

    private static int CountOf<T>(GridPage<T> page) => (int)Math.Min(page.RowCount ?? 0, int.MaxValue);
}
