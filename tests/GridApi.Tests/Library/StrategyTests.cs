using GridApi.Tests.Harness;
using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

namespace GridApi.Tests.Library;

public sealed class StrategyTests(ServedStore store) : IClassFixture<ServedStore>
{
    [Fact]
    public async Task Fast_paths_apply_and_keep_tenants_apart()
    {
        await store.Database.ExecuteAsync("""
            insert into purchases ("Id", "Tenant", "Title", "Total", "Cost", "Stage", "IsDeleted", "Revision")
            select n, case when n % 3 = 0 then 'd' else 'c' end, md5(n::text), n * 7 % 1999, 0, 0, false, 0
            from generate_series(1000, 91000) n; analyze purchases
            """);
        (string Grid, string Sort, int Start, string Strategy)[] windows =
        [
            ("purchases", "id", 600, "deferred-join"), ("purchases", "id", 12_000, "bookmarks"), ("purchases", "total", 9000, "key-run"),
            ("sales", "id", 12_000, "bookmarks"), ("timed", "id", 12_000, "deferred-join"),
        ];
        foreach (var (grid, sort, start, strategy) in windows)
        {
            foreach (var (tenant, count) in new[] { ("c", 60_001), ("d", 30_000) })
            {
                var order = sort is "id" ? "1" : "\"Total\", 1";
                var expected = await store.Database.ListAsync<int>(
                    $"""select "Id" from purchases where "Tenant" = $1 order by {order} offset {start} limit 3""", tenant);
                var reply = await store.Server.WithToken($"{tenant}:x:boss").QueryAsync(grid, new { sort, start, limit = 3 });
                Assert.Equal(expected, reply.Ids);
                Assert.Equal((grid, strategy, count, true), (grid, reply.Strategy, reply.RowCount, reply.IsExact));
            }
        }
    }

    [Fact]
    public async Task A_context_may_choose_its_database_for_each_request()
    {
        await using var second = await TestDatabase.CreateBareAsync();
        await using var first = await TestDatabase.CreateBareAsync();
        await using var server = await TestHost.StartAsync(services => services
            .AddDbContext<StoreContext>((provider, options) => options.UseNpgsql(
                (provider.GetRequiredService<IHttpContextAccessor>().HttpContext?.User.IsInRole("second") is true ? second : first)
                .ConnectionString))
            .AddGridApi<StoreContext>(api => api.Grid<Buyer>("buyers")));
        var (one, two) = (server.WithToken("a:x:first"), server.WithToken("a:x:second"));
        (await one.QueryAsync("buyers")).AssertProblem(503, "database_unavailable", null, "migrations");

        await ServedStore.FillAsync(server, first);
        await ServedStore.FillAsync(server, second);
        await second.ExecuteAsync("insert into buyers values (9, 'Cy', 'a')");
        foreach (var (caller, count) in new[] { (one, 2), (two, 3), (one, 2), (two, 3) })
        {
            Assert.Equal(count, (await caller.QueryAsync("buyers", new { limit = 1, count = "exact" })).RowCount);
        }
    }

    [Fact]
    public async Task A_data_source_of_the_applications_serves_rows_filters_and_events()
    {
        var login = new NpgsqlConnectionStringBuilder(store.Database.ConnectionString);
        var password = login.Password!;
        login.Password = null;
        await using var source = new NpgsqlDataSourceBuilder(login.ConnectionString)
            .UsePasswordProvider(_ => password, (_, _) => new(password)).Build();
        await using var server = await TestHost.StartAsync(services => services
            .AddDbContext<StoreContext>(options => options.UseNpgsql(source))
            .AddGridApi<StoreContext>(api => api.SaveFilters("own").Grid<Buyer>("buyers", grid => grid.Editable())));
        var ann = server.WithToken("a:ann:boss");
        using var events = await EventReader.OpenAsync(server, "buyers", "a:ann:boss");
        await ann.SendAsync(HttpMethod.Patch, TestServer.PathOf("buyers", "rows/2"), EditTests.Body("""{"name": "Rob"}"""));
        await events.ExpectAsync("update [2]");
        Assert.Equal(201, (await ann.PostAsync(TestServer.PathOf("buyers", "filters"), """{"name": "n", "filter": "id = 1"}""")).Status);
    }
}
