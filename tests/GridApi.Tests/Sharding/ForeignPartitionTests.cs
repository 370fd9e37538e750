using System.ComponentModel.DataAnnotations.Schema;
using GridApi.Tests.Editing;
using GridApi.Tests.Harness;
using GridApi.Tests.Library;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

namespace GridApi.Tests.Sharding;

/// <summary>Tables whose two partitions are postgres_fdw foreign tables, each through a server of its own.</summary>
public sealed class ForeignPartitionTests(ForeignPartitionTests.Parts parts) : IClassFixture<ForeignPartitionTests.Parts>
{
    private const string Settings = """
        { "grids": {
          "items": { "key": ["id"], "editable": true, "explain": true },
          "stock": { "key": ["id"], "editable": true },
          "hashed": { "key": ["id"], "editable": true },
          "big": { "key": ["id"], "limits": { "cost": 1000 } },
          "big_low": { "key": ["id"], "limits": { "cost": 500 } },
          "big_view": { "key": ["id"], "limits": { "cost": 1000 } },
          "estimated": { "key": ["id"], "limits": { "cost": 1000 } } } }
        """;

    [Fact]
    public async Task Windows_and_cursors_give_every_row_in_order()
    {
        var reply = await parts.Server.WalkAsync("items", new { sort = "size" }, limit: 15);
        Assert.Equal(await parts.Database.ListAsync<int>("select id from items order by size nulls first, id"), reply.Ids);
    }

    [Fact]
    public async Task A_sort_is_sent_in_the_order_of_an_ordinary_index()
    {
        var reply = await parts.Server.PostAsync(TestServer.PathOf("items", "explain"), new { sort = "size" });
        Assert.Contains("IS NOT NULL ORDER BY t.\"size\", ", reply["sql"].GetString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_failed_commit_says_that_a_part_may_have_been_saved()
    {
        var reply = await parts.Server.ChangeAsync(
            "items", "{'action': 'update', 'key': 1, 'values': {'code': 2}}, {'action': 'update', 'key': 30, 'values': {'code': 300}}");
        reply.AssertProblem(503, "database_unavailable", null, "some of the changes may have been saved");
    }

    [Fact]
    public async Task A_remote_null_violation_names_its_field() =>
        (await parts.Server.InsertAsync("items", "{'id': 99, 'size': 1}")).AssertCells("code");

    [Theory]
    [InlineData("{'id': 90, 'shelf': 1, 'code': 2, 'name': 'new', 'size': 1}", 409, "code")]
    [InlineData("{'id': 90, 'shelf': 21, 'code': 90, 'name': 'n30', 'size': 1}", 409, "name")]
    [InlineData("{'id': 90, 'shelf': 1, 'code': 90, 'name': 'new', 'size': -1}", 422, "size")]
    [InlineData("{'id': 90, 'shelf': 1, 'code': 90, 'name': 'new', 'size': 1, 'maker': 7}", 422, "maker")]
    public async Task A_remote_constraint_names_its_field(string row, int status, string path)
    {
        await using var app = await StartAppAsync();
        foreach (var server in new[] { parts.Server, app })
            (await server.InsertAsync("stock", row)).AssertProblem(status, status == 409 ? "conflict" : "invalid_row", path);
    }

    [Fact]
    public async Task A_missing_remote_parent_is_not_taken_for_a_row_that_is_referred_to() =>
        (await parts.Server.PatchAsync("stock", 3, "{'maker': 7, 'size': 77}")).AssertCells("maker");

    [Theory]
    [InlineData("PATCH items/rows/1?dryRun=true {'code': 2}")]
    [InlineData("POST items/bulk?dryRun=true {'action': 'update', 'filter': 'id < 3', 'values': {'code': 5}}")]
    [InlineData("POST items/import?dryRun=true id,code\n0,5")]
    public async Task A_dry_run_is_refused_where_only_a_commit_would_check_it(string request) =>
        (await parts.Server.SendAsync($"400 {request}")).AssertInvalid("dryRun", "INITIALLY IMMEDIATE");

    [Fact]
    public async Task Any_other_dry_run_is_answered_and_leaves_nothing_behind()
    {
        await parts.Server.SendAsync("200 PATCH stock/rows/4?dryRun=true {'size': 44}");
        Assert.Equal(4, await parts.Database.ScalarAsync<int>("select size from stock where id = 4"));
        Assert.Empty(await parts.Database.ListAsync<string>("select relname::text from pg_class where relpersistence = 't'"));
    }

    [Fact]
    public async Task A_role_that_cannot_read_the_remote_catalog_still_edits()
    {
        var (role, connection) = await parts.Database.CreateRoleAsync();
        var own = new NpgsqlConnectionStringBuilder(parts.Database.ConnectionString);
        await parts.Database.ExecuteAsync($"grant all on stock to {role}");
        foreach (var name in new[] { "low", "high" })
        {
            await parts.Database.ExecuteAsync($"""
                create user mapping for {role} server {name}
                    options (user '{own.Username}', password '{own.Password}', password_required 'false')
                """);
        }

        await using var server = await TestServer.StartAsync(connection, """{"grids": {"stock": {"key": ["id"], "editable": true}}}""");
        await server.SendAsync("200 PATCH stock/rows/4?dryRun=true {'shelf': 5}");
        await server.SendAsync("409 PATCH stock/rows/4 {'code': 5}");
    }

    [Fact]
    public async Task Concurrent_edits_without_a_version_all_succeed()
    {
        await using var app = await StartAppAsync();
        var replies = await Task.WhenAll(Enumerable.Range(0, 8)
            .Select(writer => (writer % 2 == 0 ? parts.Server : app).PatchAsync("stock", 5, new { size = 100 + writer })));
        Assert.All(replies, reply => Assert.Equal(200, reply.Status));
    }

    [Fact]
    public async Task An_edit_that_waited_for_a_remote_write_sees_it()
    {
        var version = (await parts.Server.RowAsync("stock", 6)).Version();
        await using var other = await parts.Database.OpenAsync();
        await using var transaction = await other.BeginTransactionAsync();
        await using var write = new NpgsqlCommand("update stock_low_rows set title = 'theirs' where id = 6", other);
        await write.ExecuteNonQueryAsync();

        var blind = parts.Server.PatchAsync("stock", 6, new { size = 66 });
        var versioned = parts.Server.PatchAsync("stock", 6, new { size = 67, _version = version });
        await parts.Database.UntilAsync(
            "(select count(*) from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock') = 2");
        await transaction.CommitAsync();

        Assert.Equal("theirs", (await blind)["name"].GetString());
        var stale = await versioned;
        stale.AssertProblem(409, "conflict", "_version");
        Assert.Equal("theirs", stale.Body.GetProperty("current").GetProperty("name").GetString());
    }

    [Fact]
    public async Task A_partition_key_changes_only_within_its_partition()
    {
        await using var app = await StartAppAsync();
        foreach (var (server, shelf) in new[] { (parts.Server, 8), (app, 9) })
        {
            (await server.PatchAsync("stock", 7, "{'shelf': 25, 'size': 70}")).AssertCells("shelf");
            Assert.Equal(200, (await server.PatchAsync("stock", 7, new { shelf })).Status);
        }

        Assert.Equal([9], await parts.Database.ListAsync<int>("select shelf from stock where id = 7 and size = 7"));
    }

    [Fact]
    public async Task A_row_stays_in_its_partition_under_a_hash_of_an_expression()
    {
        var statuses = new HashSet<int>();
        for (var shelf = 2; shelf < 9; shelf++)
            statuses.Add((await parts.Server.PatchAsync("hashed", 1, new { shelf })).Status);

        Assert.Equal([200, 422], statuses.Order());
        var stored = await parts.Database.ScalarAsync<int>("select shelf from hashed");
        Assert.Equal(1, await parts.Database.ScalarAsync<int>($"select id from hashed where abs(shelf) = {stored}"));
    }

    [Theory]
    [InlineData("big")]
    [InlineData("big_low")]
    [InlineData("big_view")]
    public async Task Without_remote_estimates_a_window_costs_all_its_matching_rows(string grid)
    {
        var reply = await parts.Server.QueryAsync(grid, new { sort = "size", count = "none" });
        reply.AssertProblem(400, "limit_exceeded", null, "use_remote_estimate");
    }

    [Fact]
    public async Task With_remote_estimates_the_cost_tells_an_index_from_a_sort()
    {
        Assert.Equal([1, 2], (await parts.Server.QueryAsync("estimated", new { sort = "id", count = "none", limit = 2 })).Ids);
        (await parts.Server.QueryAsync("estimated", new { sort = "size", count = "none" })).AssertLimit("cost");
    }

    private Task<TestServer> StartAppAsync() => TestHost.StartAsync(services => services
        .AddDbContext<StockContext>(options => options.UseNpgsql(parts.Database.ConnectionString))
        .AddGridApi<StockContext>(api => api.Grid<Stock>("stock", grid => grid.Editable())));

    public sealed class Parts() : ServedDatabase("", Settings)
    {
        protected override async Task<TestDatabase> CreateAsync(string schema)
        {
            var database = await TestDatabase.CreateBareAsync("""
                create extension postgres_fdw;
                create table makers (id int primary key);
                create table items (id int, size int, code int) partition by range (id);
                create table stock (id int, shelf int, code int, name text, size int, maker int) partition by range (shelf);
                create table hashed (id int, shelf int) partition by hash (abs(shelf));
                create table big (id int, size int) partition by hash (id);
                create table estimated (id int, size int) partition by hash (id);
                create view big_view as select * from big;
                """);
            var own = new NpgsqlConnectionStringBuilder(database.ConnectionString);
            foreach (var (index, (name, range)) in new[] { ("low", "(0) to (20)"), ("high", "(20) to (100)") }.Index())
            {
                var half = $"for values with (modulus 2, remainder {index}) server {name}";
                await database.ExecuteAsync($"""
                    create server {name} foreign data wrapper postgres_fdw
                        options (host '{own.Host}', port '{own.Port}', dbname '{own.Database}');
                    create user mapping for current_user server {name} options (user '{own.Username}', password '{own.Password}');

                    create table {name}_rows (id int primary key, size int, code int not null unique deferrable initially deferred);
                    create foreign table {name} partition of items for values from {range} server {name} options (table_name '{name}_rows');

                    create table stock_{name}_rows (
                        id int primary key, shelf int, code int constraint once_{name} unique, title text,
                        size int constraint not_negative check (size >= 0), maker int constraint known references makers);
                    create unique index distinct_{name} on stock_{name}_rows (title);
                    create foreign table stock_{name} partition of stock for values from {range}
                        server {name} options (table_name 'stock_{name}_rows');
                    alter foreign table stock_{name} alter name options (column_name 'title');

                    create table hashed_{name}_rows (id int, shelf int);
                    create foreign table hashed_{name} partition of hashed {half} options (table_name 'hashed_{name}_rows');

                    create table big_{name}_rows (id int primary key, size int);
                    insert into big_{name}_rows select n, n % 997 from generate_series(1, 60000) n
                    where satisfies_hash_partition('big'::regclass, 2, {index}, n);
                    analyze big_{name}_rows;
                    create foreign table big_{name} partition of big {half} options (table_name 'big_{name}_rows');
                    create foreign table estimated_{name} partition of estimated {half}
                        options (table_name 'big_{name}_rows', use_remote_estimate 'on');
                    """);
            }

            await database.ExecuteAsync("""
                insert into items select n, nullif(n % 7, 0), n from generate_series(1, 40) n;
                insert into stock select n, n, n, 'n' || n, n from generate_series(1, 40) n;
                insert into hashed values (1, 1);
                analyze big;
                """);
            return database;
        }
    }

    [Table("stock")]
    private sealed class Stock
    {
        [Column("id")]
        [DatabaseGenerated(DatabaseGeneratedOption.None)]
        public int Id { get; set; }

        [Column("shelf")]
        public int? Shelf { get; set; }

        [Column("code")]
        public int? Code { get; set; }

        [Column("name")]
        public string? Name { get; set; }

        [Column("size")]
        public int? Size { get; set; }

        [Column("maker")]
        public int? Maker { get; set; }
    }

    private sealed class StockContext(DbContextOptions<StockContext> options) : DbContext(options)
    {
        public DbSet<Stock> Stock => Set<Stock>();
    }
}
