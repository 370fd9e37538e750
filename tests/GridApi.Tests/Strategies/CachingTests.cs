using GridApi.Postgres.Caching;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Strategies;

[Collection(nameof(QuietDatabase))]
public class CachingTests(QuietDatabase quiet)
{
    [Theory]
    [InlineData("items", "rank", 0, "plain")]
    [InlineData("items", "size", 0, "plain")]
    [InlineData("items", "rank", 500, "deferred-join")]
    [InlineData("items", "rank", 40_000, "bookmarks")]
    [InlineData("items", "day", 40_000, "bookmarks")]
    [InlineData("items", "size", 100, "key-run")]
    [InlineData("guarded", "rank", 2_000, "deferred-join")]
    [InlineData("seen", "rank", 2_000, "plain")]
    [InlineData("seen", "rank", 5_800, "nearer-end")]
    public async Task The_strategy_suits_the_window(string grid, string sort, int start, string strategy)
    {
        await quiet.ForgetAsync();
        Assert.Equal(strategy, (await WindowAsync(grid, sort, start)).Strategy);
    }

    [Fact]
    public async Task A_transaction_that_was_running_while_a_count_was_kept_is_seen_once_it_commits()
    {
        await using var connection = await quiet.Source.OpenConnectionAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        await using var insert = new Npgsql.NpgsqlCommand("insert into items values (-1, 0, -1, 0, '', null)", connection);
        await insert.ExecuteNonQueryAsync();
        await quiet.ForgetAsync();
        var before = await WindowAsync("items", "rank", 40_000);
        await transaction.CommitAsync();

        var after = await WindowAsync("items", "rank", 40_001);
        Assert.Equal(before.RowCount + 1, after.RowCount);
        Assert.Equal(before.Ids, after.Ids);
    }

    [Theory]
    [InlineData("ticking", null)]
    [InlineData("counting", "is_in = true")]
    public async Task Nothing_is_kept_for_a_view_or_a_computed_field_which_may_change_without_a_write(string grid, string? filter)
    {
        var before = await quiet.Server.QueryAsync(grid, new { filter });
        await using var connection = await quiet.Source.OpenConnectionAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        await using var hold = new Npgsql.NpgsqlCommand("select pg_advisory_xact_lock(n) from generate_series(1, 10) n", connection);
        await hold.ExecuteNonQueryAsync();
        Assert.True((await quiet.Server.QueryAsync(grid, new { filter })).RowCount > before.RowCount);
    }

    [Fact]
    public async Task Stale_seconds_keep_a_count_past_a_write_but_never_show_a_row_that_has_gone()
    {
        var before = await WindowAsync("lagging", "size", 100);
        await quiet.ExecuteAsync($"delete from lagging where id = {before.Ids[3]}");

        var stale = await WindowAsync("lagging", "size", 100);
        Assert.Equal(before.RowCount, stale.RowCount);
        Assert.Equal(before.Ids.Where((_, index) => index != 3), stale.Ids[..99]);
        Assert.True(stale is { HasMore: true, Ids.Count: 100 });

        quiet.Clock.Advance(TimeSpan.FromSeconds(61));
        Assert.Equal(before.RowCount - 1, (await WindowAsync("lagging", "size", 100)).RowCount);
    }

    [Fact]
    public async Task Concurrent_jumps_share_one_walk_that_outlives_the_clients_who_leave()
    {
        await quiet.ForgetAsync();
        using var leave = new CancellationTokenSource(TimeSpan.FromMilliseconds(3));
        var path = TestServer.PathOf("items", "rows?sort=-day&start=50000&count=exact");
        var leavers = Enumerable.Range(0, 3).Select(_ => Record.ExceptionAsync(() => quiet.Server.Http.GetAsync(path, leave.Token)).AsTask());
        var stayers = Enumerable.Range(0, 6).Select(index => WindowAsync("items", "-day", 35_000 + (index * 3_000)));
        var (left, replies) = (Task.WhenAll(leavers), await Task.WhenAll(stayers));
        await left;

        var all = await quiet.ScalarAsync<int[]>("select array(select id from items order by day desc nulls last, id desc)");
        Assert.All(replies, (reply, index) => Assert.Equal(all.Skip(35_000 + (index * 3_000)).Take(100), reply.Ids));
        Assert.All(replies, reply => Assert.Equal(all.Length, reply.RowCount));
    }

    [Fact]
    public void The_cache_drops_what_was_used_longest_ago_to_stay_within_its_bound()
    {
        var cache = new LruCache(maxBytes: 35_000);
        var now = new DataState(DateTimeOffset.UnixEpoch, "1:1:");
        var keys = Enumerable.Range(0, 10).Select(index => LruCache.KeyOf("grid", new($"SELECT {index}"))).ToList();
        foreach (var key in keys)
        {
            cache.GetOrAdd<long>(keys[0]);
            cache.GetOrAdd<long>(key).Store(new(1, now, Bytes: 10_000));
            cache.UpdateSize(key);
        }

        Assert.InRange(cache.Bytes, 30_000, 35_000);
        Assert.Equal([keys[0], keys[8], keys[9]], keys.Where(cache.Contains));
    }

    private Task<Reply> WindowAsync(string grid, string sort, int start) => quiet.Server.QueryAsync(grid, new { sort, start, count = "exact" });
}
