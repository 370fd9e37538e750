using System.Text.Json;
using GridApi.Core.Queries;
using GridApi.Postgres.Aggregating;
using GridApi.Postgres.Caching;
using GridApi.Postgres.Translation;
using GridApi.Postgres.Windows;

namespace GridApi.Postgres.Grouping;

/// <summary>Reads the aggregates of all of a query's rows, in a statement of their own.</summary>
internal sealed class TotalsReader : IDisposable
{
    private readonly ResultCells cells = new();
    private readonly List<(string Name, int Ordinal)> members;
    private readonly AggregateRead read;

    public TotalsReader(BoundQuery query, SqlEnvironment environment, IReadOnlyList<GroupColumn>? pivot)
    {
        var groups = query.Groups!;

        // The totals of a tree are those of all its matches, whichever level is listed.
        var filter = query.Query.Level is null ? query.Filter : groups.TotalsFilter;
        var rows = new GroupedRows(query, environment, filter, [], pivot is null ? [] : groups.PivotBy);

        // Without any aggregate, the statement would return every row of the grid and not one.
        cells.Add(rows.CountRows());
        members = GroupWindow.ColumnsOf(groups, pivot).ConvertAll(column => (column.Name, cells.Add(rows.Value(column))));
        read = new("totals", rows.ToQuery(), (source, _) => $"SELECT {cells.Selected} FROM {source} AS g")
        {
            Shape = JsonSerializer.Serialize(members.Select(member => member.Name)),
        };
    }

    /// <summary>The totals as a JSON object.</summary>
    public async Task<byte[]> ReadAsync(RequestCache cache)
    {
        var totals = await read.RunAsync(cache, async reader =>
        {
            await reader.ReadAsync(cache.Session.Cancellation);
            return new Totals(cells.ToObject(reader, members));
        });
        return totals.Json;
    }

    public Task PreviewAsync(RequestCache cache) => read.PreviewAsync<Totals>(cache);

    public void Dispose() => cells.Dispose();

    private sealed record Totals(byte[] Json) : IAggregateResult
    {
        public long Bytes => Json.Length;
    }
}
