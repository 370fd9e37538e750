using GridApi.Tests.Editing;
using GridApi.Tests.Harness;
using Npgsql;

namespace GridApi.Tests.Sharding;

/// <summary>A table whose two partitions are postgres_fdw foreign tables, each through a server of its own.</summary>
public sealed class ForeignPartitionTests(ForeignPartitionTests.Parts parts) : IClassFixture<ForeignPartitionTests.Parts>
{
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

    public sealed class Parts() : ServedDatabase("", """{"grids": {"items": {"key": ["id"], "editable": true, "explain": true}}}""")
    {
        protected override async Task<TestDatabase> CreateAsync(string schema)
        {
            var database = await TestDatabase.CreateBareAsync(
                "create extension postgres_fdw; create table items (id int, size int, code int) partition by range (id)");
            var own = new NpgsqlConnectionStringBuilder(database.ConnectionString);
            foreach (var (name, range) in new[] { ("low", "(0) to (20)"), ("high", "(20) to (100)") })
            {
                await database.ExecuteAsync($"""
                    create table {name}_rows (id int primary key, size int, code int not null unique deferrable initially deferred);
                    create server {name} foreign data wrapper postgres_fdw
                        options (host '{own.Host}', port '{own.Port}', dbname '{own.Database}');
                    create user mapping for current_user server {name} options (user '{own.Username}', password '{own.Password}');
                    create foreign table {name} partition of items for values from {range} server {name} options (table_name '{name}_rows');
                    """);
            }

            await database.ExecuteAsync("insert into items select n, nullif(n % 7, 0), n from generate_series(1, 40) n");
            return database;
        }
    }
}
