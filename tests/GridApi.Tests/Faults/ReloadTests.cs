using System.ComponentModel.DataAnnotations.Schema;
using GridApi.Tests.Harness;
using GridApi.Tests.Library;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

namespace GridApi.Tests.Faults;

/// <summary>A read that waits behind a TRUNCATE, a rewrite or a swap answers as a read that starts after it.</summary>
public sealed class ReloadTests(ReloadTests.Stock stock) : IClassFixture<ReloadTests.Stock>
{
    private const string Rows = "select i, i % 3 + 1, i from generate_series(1, 3000) i";
    private const string Reload = $"truncate items; insert into items {Rows}";
    private const string ReloadKinds = "truncate kinds; insert into kinds values (1, 'a'), (2, 'b'), (3, 'c')";

    [Theory]
    [InlineData("items", Reload)]
    [InlineData("swapped", "alter table swapped alter size type int using size + 0")]
    [InlineData("items_view", Reload)]
    [InlineData("items_by_function", Reload)]
    [InlineData("items_copy", "refresh materialized view items_copy")]
    [InlineData("parted", $"truncate parted; insert into parted {Rows}")]
    [InlineData("parted", $"""
        drop table parted_all; create table parted_all (like parted); insert into parted_all {Rows};
        alter table parted attach partition parted_all default
        """)]
    [InlineData("some_columns", $"truncate some_columns; insert into some_columns {Rows}")]
    [InlineData("by_policy", ReloadKinds)]
    [InlineData("by_expression", ReloadKinds)]
    [InlineData("swapped", $"""
        create table fresh (like swapped including all); insert into fresh {Rows}; grant select on fresh to public;
        drop table swapped; alter table fresh rename to swapped
        """)]
    [InlineData("renamed", $"""
        truncate staging; insert into staging {Rows};
        alter table renamed rename to old; alter table staging rename to renamed; alter table old rename to staging
        """)]
    public async Task Every_route_gives_the_rows_of_a_table_that_was_being_replaced(string grid, string change)
    {
        // Each case has a filter of its own, since a cached answer need not wait.
        var filter = grid == "by_expression" ? "known = true" : $"id > -{change.Length}";
        (string Route, object Body, string Expected)[] reads =
        [
            ("query", new { filter, end = 1, count = "exact" }, "\"rowCount\":3000"),
            ("query", new { filter, start = 2500, end = 2501, count = "none" }, "\"id\":2501"),
            ("query", new { filter, groupBy = new[] { new { field = "kind" } } }, "\"_count\":1000"),
            ("facets", new { filter, facets = new[] { new { field = "kind" } } }, "\"count\":1000"),
            ("export", new { filter, format = "ndjson" }, "\"id\":3000"),
        ];

        var replies = await DuringAsync(change, [.. reads.Select(read => PostLater(stock.Server, grid, read.Route, read.Body))]);

        foreach (var (read, reply) in reads.Zip(replies))
            Assert.True(reply.Status == 200 && reply.Text.Contains(read.Expected, StringComparison.Ordinal), $"{read}: {reply}");
    }

    [Fact]
    public async Task A_related_table_counts_too_wherever_the_request_first_reads_it()
    {
        var replies = await DuringAsync(
            ReloadKinds,
            PostLater(stock.Server, "items", "query", new { filter = "type.name = 'a'", end = 1 }),
            PostLater(stock.Server, "items", "facets", """{"facets": [{"field": "size"}, {"field": "type.name"}]}"""),
            PostLater(stock.Server, "items", "export", new { fields = new[] { "type.name" }, filter = "id = 3", format = "ndjson" }));

        Assert.Equal(1000, replies[0].RowCount);
        Assert.Equal(3, replies[1]["facets"].GetProperty("type.name").GetProperty("values").GetArrayLength());
        Assert.Contains("\"type.name\":\"a\"", replies[2].Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_library_gives_the_rows_of_a_table_that_was_being_reloaded()
    {
        await using var host = await TestHost.StartAsync(services => services
            .AddDbContext<StockContext>(options => options.UseNpgsql(stock.Database.ConnectionString))
            .AddGridApi<StockContext>(api => api.Grid<Item>("items")));
        await host.QueryAsync("items");

        var replies = await DuringAsync(Reload, PostLater(host, "items", "query", new { end = 1 }));

        Assert.Equal(3000, replies[0].RowCount);
    }

    [Fact]
    public async Task A_read_that_waits_for_a_lock_still_stops_at_its_time_limit()
    {
        await using var writer = await stock.Database.OpenAsync();
        await new NpgsqlCommand("begin; lock table items", writer).ExecuteNonQueryAsync(TestContext.Current.CancellationToken);

        (await stock.Server.QueryAsync("hasty")).AssertProblem(504, "timeout");
    }

    private static Func<Task<Reply>> PostLater(TestServer server, string grid, string route, object body) =>
        () => server.PostAsync(TestServer.PathOf(grid, route), body);

    private async Task<Reply[]> DuringAsync(string change, params Func<Task<Reply>>[] reads)
    {
        await using var writer = await stock.Database.OpenAsync();
        await new NpgsqlCommand($"begin; {change}", writer).ExecuteNonQueryAsync();
        var replies = reads.Select(read => read()).ToList();
        var waiting = stock.Database.UntilAsync(
            $"(select count(*) from pg_stat_activity where datname = current_database() and wait_event = 'relation') >= {reads.Length}");
        if (await Task.WhenAny([waiting, .. replies]) is Task<Reply> early)
            Assert.Fail($"A read did not wait for the change: {await early}");
        await waiting;
        await new NpgsqlCommand("commit", writer).ExecuteNonQueryAsync();
        return await Task.WhenAll(replies);
    }

    public sealed class Stock : IAsyncLifetime
    {
        private const string Schema = $"""
            create table kinds (id int primary key, name text);
            insert into kinds values (1, 'a'), (2, 'b'), (3, 'c');
            create table items (id int primary key, kind int, size int);
            insert into items {Rows};
            create view items_view as select * from items;
            create function all_items() returns setof items language plpgsql stable as 'begin return query table items; end';
            create view items_by_function as select * from all_items();
            create materialized view items_copy as select * from items;
            create table parted (like items including all) partition by range (id);
            create table parted_all partition of parted default;
            create table by_policy as table items;
            alter table by_policy enable row level security;
            create policy known on by_policy using (kind in (select id from kinds));
            create table swapped (like items including all);
            insert into swapped table items;
            create table renamed (like items including all);
            create table staging (like items including all);
            grant select on all tables in schema public to public;
            create table some_columns (like items including all);
            grant select (id, kind, size) on some_columns to public
            """;

        private const string Settings = """
            {"grids": {
              "kinds": {}, "parted": {}, "some_columns": {}, "swapped": {}, "renamed": {},
              "items": {"relations": {"type": {"grid": "kinds", "on": {"kind": "id"}}}},
              "items_view": {"key": ["id"]}, "items_by_function": {"key": ["id"]}, "items_copy": {"key": ["id"]},
              "by_policy": {"key": ["id"]},
              "by_expression": {"table": "items", "fields": {"known": {"sql": "kind in (select id from kinds)"}}},
              "hasty": {"table": "items", "limits": {"timeoutSeconds": 0.2}}}}
            """;

        public TestDatabase Database { get; private set; } = null!;

        public TestServer Server { get; private set; } = null!;

        public async ValueTask InitializeAsync()
        {
            Database = await TestDatabase.CreateBareAsync(Schema);
            Server = await TestServer.StartAsync((await Database.CreateRoleAsync()).ConnectionString, Settings);
        }

        public async ValueTask DisposeAsync()
        {
            await Server.DisposeAsync();
            await Database.DisposeAsync();
        }
    }

    [Table("items")]
    private sealed class Item
    {
        [Column("id")]
        public int Id { get; set; }
    }

    private sealed class StockContext(DbContextOptions<StockContext> options) : DbContext(options)
    {
        public DbSet<Item> Items => Set<Item>();
    }
}
