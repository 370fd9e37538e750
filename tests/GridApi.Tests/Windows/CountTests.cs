using GridApi.Tests.Harness;

namespace GridApi.Tests.Windows;

public sealed class CountTests(CountTests.Data data) : IClassFixture<CountTests.Data>
{
    private readonly TestServer server = data.Server;

    [Theory]
    [InlineData("exact")]
    [InlineData("auto")]
    public async Task A_cheap_count_is_exact(string count)
    {
        var reply = await server.QueryAsync("many", new { count, filter = new { field = "id", op = "gt", value = 123 } });

        Assert.Equal((19_877, true), (reply.RowCount, reply.IsExact));
    }

    [Theory]
    [InlineData("many", "estimated")]
    [InlineData("unanalysed", "estimated")]
    [InlineData("costly", "auto")]
    public async Task An_estimate_is_marked_and_covers_the_rows_seen(string grid, string count)
    {
        var reply = await server.QueryAsync(grid, new { count, start = 19_000 });

        Assert.False(reply.IsExact);
        Assert.InRange(reply.RowCount!.Value, 19_101, 100_000);
    }

    [Theory]
    [InlineData("many", "estimated", 19_950)]
    [InlineData("costly", "auto", 19_900)]
    [InlineData("costly", "exact", 0)]
    [InlineData("many", "exact", 30_000)]
    public async Task A_count_is_exact_when_asked_or_once_the_end_is_seen(string grid, string count, int start)
    {
        var reply = await server.QueryAsync(grid, new { count, start });

        Assert.Equal((20_000, true), (reply.RowCount, reply.IsExact));
    }

    [Fact]
    public async Task An_estimate_past_the_end_is_not_called_exact_unless_it_is()
    {
        var reply = await server.QueryAsync("unanalysed", new { count = "estimated", start = 30_000 });

        Assert.Empty(reply.Rows);
        Assert.InRange(reply.RowCount!.Value, reply.IsExact ? 20_000 : 0, reply.IsExact ? 20_000 : 30_000);
    }

    [Theory]
    [InlineData(19_899, true)]
    [InlineData(19_900, false)]
    public async Task The_end_is_known_without_a_count(int start, bool hasMore)
    {
        var reply = await server.QueryAsync("many", new { count = "none", start });

        Assert.Equal((null, hasMore), (reply.RowCount, reply.HasMore));
    }

    [Theory]
    [InlineData("none")]
    [InlineData("estimated")]
    public async Task A_first_window_and_a_deep_cursor_read_only_nearby_rows(string count)
    {
        await data.Database.ExecuteAsync("update allowed set ids = '[1,)'");
        var deep = await server.QueryAsync("guarded", new { count, start = 19_000 });

        await data.Database.ExecuteAsync("update allowed set ids = '[1,200]'");
        Assert.Equal(Enumerable.Range(1, 100), (await server.QueryAsync("guarded", new { count })).Ids);

        await data.Database.ExecuteAsync("update allowed set ids = '[18800,19300]'");
        Assert.Equal(Enumerable.Range(19_101, 100), (await server.QueryAsync("guarded", new { count, after = deep.Next })).Ids);
        Assert.Equal(Enumerable.Range(18_901, 100), (await server.QueryAsync("guarded", new { count, before = deep.Previous })).Ids);
    }

    [Fact]
    public async Task Rows_and_their_count_come_from_one_snapshot()
    {
        await using var writer = await data.Database.OpenAsync();
        await using var command = writer.CreateCommand();
        command.CommandText = "select pg_advisory_lock(1)";
        await command.ExecuteNonQueryAsync();

        var pending = server.QueryAsync("gated", new { count = "exact", limit = 2 });
        await data.Database.UntilAsync(
            "exists (select from pg_stat_activity where datname = current_database() and wait_event = 'advisory')");
        command.CommandText = "insert into growing values (0)";
        await command.ExecuteNonQueryAsync();
        await writer.CloseAsync();

        var reply = await pending;
        Assert.Equal([1, 2], reply.Ids);
        Assert.Equal(5, reply.RowCount);
    }

    public sealed class Data() : ServedDatabase(
        """
        create table many (id int primary key);
        insert into many select generate_series(1, 20000);
        analyze many;
        create table unanalysed (id int primary key) partition by hash (id);
        create table part partition of unanalysed for values with (modulus 1, remainder 0) with (autovacuum_enabled = false);
        insert into unanalysed table many;

        create function dear(int) returns bool stable cost 10000000 language plpgsql as 'begin return true; end';
        create view costly as select * from many where dear(id);

        create table allowed as select int4range(1, null) as ids;
        create function guard(id int) returns bool stable cost 1 language plpgsql as $$
            begin assert (select ids @> id from allowed), 'read too far'; return true; end $$;
        create view guarded as select * from many where guard(id);

        create table growing as select generate_series(1, 5) as id;
        create view gated as select id from growing where pg_advisory_xact_lock_shared(1) is not null;
        """,
        """{"grids": {"many": {}, "unanalysed": {}, "costly": {"key": ["id"]}, "guarded": {"key": ["id"]}, "gated": {"key": ["id"]}}}""");
}
