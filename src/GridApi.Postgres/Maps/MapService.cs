using GridApi.Core.Areas;
using GridApi.Core.Queries;
using GridApi.Postgres.Aggregating;
using GridApi.Postgres.Caching;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using Npgsql;

namespace GridApi.Postgres.Maps;

/// <summary>Answers requests for tiles and extents. Both are cached as groups are.</summary>
internal sealed class MapService(CachedDatabase database)
{
    // Past this zoom an index finds a tile's rows at once, and there are too many tiles to be worth keeping, unless they are clustered.
    private const int MaxCachedZoom = 8;

    /// <summary>A Mapbox Vector Tile, which has no bytes where it is empty.</summary>
    public Task<byte[]> TileAsync(BoundMap map, Tile tile, QueryContext context) => RunAsync(map, context, async cache =>
    {
        var session = cache.Session;
        var sql = new TileSql(map, tile, cache.Environment);
        var rows = sql.Rows();
        context.Trace.Strategy = rows.Name;
        var result = tile.Z <= MaxCachedZoom ? await rows.RunAsync(cache, ReadAsync) : await ReadAfreshAsync(rows.Statement);
        using var clustered = sql.Clustered().GetEnumerator();
        while (result.Tile is null && clustered.MoveNext())
        {
            context.Trace.Strategy = clustered.Current.Name;
            result = await clustered.Current.RunAsync(cache, ReadAsync);
        }

        return result.Tile!;

        async Task<TileResult> ReadAfreshAsync(Statement statement)
        {
            await using var reader = await session.QueryAsync(statement);
            return await ReadAsync(reader);
        }

        async Task<TileResult> ReadAsync(NpgsqlDataReader reader)
        {
            await reader.ReadAsync(session.Cancellation);
            return new(reader.IsDBNull(0) ? null : reader.GetFieldValue<byte[]>(0));
        }
    });

    /// <summary>West, south, east and north, or null where no matching row has a valid geometry.</summary>
    public Task<IReadOnlyList<double>?> ExtentAsync(BoundMap map, QueryContext context) => RunAsync(map, context, async cache =>
    {
        var result = await ExtentSql.For(map, cache.Environment).RunAsync(cache, async reader =>
        {
            var hasBox = await reader.ReadAsync(cache.Session.Cancellation);
            return new ExtentResult(hasBox ? [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetDouble)] : null);
        });
        return result.Box;
    });

    private Task<T> RunAsync<T>(BoundMap map, QueryContext context, Func<RequestCache, Task<T>> work) =>
        database.RunAsync(map.Rows.Grid, map.Rows.Query, context, cache =>
        {
            cache.Session.Within(cache.Grid.Limits).HoldSnapshot(StatementFacts.None.WithTable(cache.Grid.Table));
            return work(cache);
        });

    private sealed record TileResult(byte[]? Tile) : IAggregateResult
    {
        public long Bytes => Tile?.Length ?? 0;
    }

    private sealed record ExtentResult(IReadOnlyList<double>? Box) : IAggregateResult
    {
        public long Bytes => 4 * sizeof(double);
    }
}
