using GridApi.EntityFrameworkCore;
using GridApi.Tests.Extending;
using GridApi.Tests.Harness;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Library;

public sealed class FastPathTests
{
    private const string Tables = """
        create table "Meter" ("Id" int primary key, "Level" int not null, "Secret" int not null default 0);
        insert into "Meter" select n, n * 7 % 20011 from generate_series(1, 20000) n; analyze "Meter";
        """;

    [Fact]
    public async Task Stale_counts_are_kept_for_each_tenant_and_not_for_what_a_session_may_change()
    {
        await using var database = await TestDatabase.CreateBareAsync();
        await using var server = await TestHost.StartAsync(services => ServedStore.Add(services, database, api => api
            .Grid<Purchase>("stale", grid => grid.StaleSeconds(86_400))
            .Grid<Purchase>("fresh")
            .Grid("raw", db => db.Purchases.FromSql($"select * from purchases"), grid => grid.StaleSeconds(86_400))));
        await ServedStore.FillAsync(server, database);
        async Task<string> CountsAsync(string grid)
        {
            var query = new { limit = 0, count = "exact" };
            var (a, b) = (server.WithToken("a:x:boss"), server.WithToken("b:x:boss"));
            return $"{(await a.QueryAsync(grid, query)).RowCount} {(await b.QueryAsync(grid, query)).RowCount}";
        }

        Assert.Equal(("2 1", "2 1", "2 1"), (await CountsAsync("stale"), await CountsAsync("fresh"), await CountsAsync("raw")));
        await database.ExecuteAsync("""update purchases set "IsDeleted" = false""");
        Assert.Equal(("2 1", "3 1", "3 1"), (await CountsAsync("stale"), await CountsAsync("fresh"), await CountsAsync("raw")));
    }

    [Fact]
    public async Task A_hot_window_is_prepared_runs_with_each_tenants_values_and_outlives_a_migration()
    {
        await using var database = await TestDatabase.CreateBareAsync();
        await using var server = await TestHost.StartAsync(services => services
            .AddDbContext<StoreContext>(options => options.UseNpgsql($"{database.ConnectionString};Maximum Pool Size=1"))
            .AddGridApi<StoreContext>(api => api.Grid<Purchase>("p")));
        await ServedStore.FillAsync(server, database);
        foreach (var migration in new[] { "select", """alter table purchases alter "Total" type int""" })
        {
            await database.ExecuteAsync(migration);
            for (var round = 0; round < 12; round++)
            {
                Assert.Equal([1, 2], (await server.WithToken("a:x:boss").QueryAsync("p")).Ids);
                Assert.Equal([4], (await server.WithToken("b:x:boss").QueryAsync("p")).Ids);
            }
        }

        Assert.Equal(["custom", "custom"], await PlansAsync<StoreContext>(server, "purchases"));
    }

    [Fact]
    public async Task A_hot_window_of_a_whole_table_skips_planning()
    {
        await using var database = await TestDatabase.CreateBareAsync(Tables);
        await using var server = await StartAsync(database, api => api.Grid<Meter>("m"));
        for (var id = 1; id < 30; id++)
            Assert.Equal([id + 1], (await server.QueryAsync("m", new { filter = $"id > {id}", limit = 1, count = "none" })).Ids);

        Assert.Contains("generic", await PlansAsync<MeterContext>(server, "\"Meter\""));
    }

    [Theory]
    [InlineData("equal", """ "Level", "Id" """, true)]
    [InlineData("equal", """ "Id", "Level" """, false)]
    [InlineData("range", """ "Level", "Id" """, false)]
    public async Task A_hot_window_of_a_query_skips_planning_only_where_its_conditions_bound_the_index(
        string grid, string indexed, bool isGeneric)
    {
        await using var database = await TestDatabase.CreateBareAsync($"""
            {Tables} update "Meter" set "Level" = "Id" / 100; create index on "Meter" ({indexed}); analyze "Meter";
            """);
        var level = 0;
        await using var server = await StartAsync(database, api => api
            .Grid("equal", db => db.Set<Meter>().Where(it => it.Level == level))
            .Grid("range", db => db.Set<Meter>().Where(it => it.Level >= level && it.Level <= level)));
        for (var id = 1; id < 30; id++)
        {
            level = id;
            Assert.Equal([100 * id], (await server.QueryAsync(grid, new { filter = $"id > {id}", limit = 1, count = "none" })).Ids);
        }

        Assert.Equal(isGeneric, (await PlansAsync<MeterContext>(server, "\"Meter\"")).Contains("generic"));
    }

    [Fact]
    public async Task Explain_shows_sql_only_where_it_tells_of_no_hidden_row_or_column()
    {
        await using var database = await TestDatabase.CreateBareAsync(Tables);
        await using var server = await StartAsync(database, api => api
            .Grid<Meter>("open", grid => grid.ExplainSql())
            .Grid<Meter>("shut")
            .Grid<Meter>("guarded", grid => grid.ExplainSql().Field(it => it.Level, field => field.RequireAuthorization("boss")))
            .Grid("some", db => db.Set<Meter>().Where(it => it.Level > 5), grid => grid.ExplainSql()));
        async Task<bool> ShowsAsync(string grid, string sort, string role = "guest")
        {
            var reply = await server.WithToken($"a:x:{role}").AskAsync(grid, "explain", $"{{'sort': '{sort}'}}");
            Assert.Equal(200, reply.Status);
            return reply.Body.TryGetProperty("sql", out _);
        }

        var explained = await server.AskAsync("open", "explain", "{'sort': 'level'}");
        Assert.Contains("FROM \"Meter\"", explained["sql"].GetString(), StringComparison.Ordinal);
        await database.ExecuteAsync(explained["advice"][0].GetProperty("sql").GetString()!);
        Assert.Equal(0, (await server.AskAsync("open", "explain", "{'sort': 'level'}"))["advice"].GetArrayLength());
        Assert.Equal((false, false), (await ShowsAsync("shut", "id"), await ShowsAsync("some", "id")));
        Assert.Equal((false, true), (await ShowsAsync("guarded", "id"), await ShowsAsync("guarded", "id", "boss")));

        await database.ExecuteAsync("""alter index "Meter_Level_Id_idx" rename to "by_Level_and_Secret" """);
        Assert.Equal((false, true), (await ShowsAsync("open", "level"), await ShowsAsync("open", "id")));
    }

    [Fact]
    public async Task Explain_shows_no_sql_under_a_query_filter()
    {
        await using var database = await TestDatabase.CreateBareAsync();
        await using var server = await TestHost.StartAsync(services =>
            ServedStore.Add(services, database, api => api.Grid<Buyer>("b", grid => grid.ExplainSql())));
        await ServedStore.FillAsync(server, database);
        var reply = await server.WithToken("a:x:boss").AskAsync("b", "explain", "{'filter': 'id = 1'}");
        Assert.Equal(("id = 1", false), (reply["text"].GetString(), reply.Body.TryGetProperty("sql", out _)));
    }

    private static Task<TestServer> StartAsync(TestDatabase database, Action<GridApiBuilder<MeterContext>> grids) =>
        TestHost.StartAsync(services => services
            .AddDbContext<MeterContext>(options => options.UseNpgsql($"{database.ConnectionString};Maximum Pool Size=1"))
            .AddGridApi(grids));

    /// <summary>How each prepared window on the pool's one connection has been planned.</summary>
    private static async Task<List<string>> PlansAsync<TContext>(TestServer server, string table)
        where TContext : DbContext
    {
        await using var scope = server.Services.CreateAsyncScope();
        return await scope.ServiceProvider.GetRequiredService<TContext>().Database.SqlQuery<string>($"""
            select case when generic_plans > 0 then 'generic' else 'custom' end as "Value" from pg_prepared_statements
            where strpos(statement, {table}) > 0 and statement like '%ORDER BY%' and custom_plans + generic_plans > 1
            """).ToListAsync();
    }

    private sealed record Meter(int Id, int Level);

    private sealed class MeterContext(DbContextOptions<MeterContext> options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.Entity<Meter>();
    }
}
