using GridApi.Core.Errors;
using GridApi.Postgres.Tracking;
using GridApi.Server.Demo;
using GridApi.Server.Demo.Model;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Demo;

public sealed class DemoLoaderTests
{
    private const string OldCities = $"""
        create schema gridapi_demo;
        create table gridapi_demo.cities (old int);
        comment on table gridapi_demo.cities is '{DemoContext.Mark}0';
        """;

    [Fact]
    public async Task Replaces_an_older_version_beside_a_users_tables_and_extensions_then_reuses_it()
    {
        await using var database = await TestDatabase.CreateBareAsync($"""
            {OldCities}
            create table gridapi_demo.mine as select 1 as id;
            create table public.cities as select 2 as id;
            create schema "Off Path";
            create extension postgis schema "Off Path";
            create extension pg_trgm schema "Off Path";
            """);

        var first = await LoadAsync(database);
        await database.ExecuteAsync("delete from gridapi_demo.orders where id = 1");
        var trackedAtFirst = await CountLogsAsync(database);

        // The first release's demo had no logs.
        foreach (var table in DemoContext.Tables)
            await database.ExecuteAsync(new ChangeLogScript(DemoContext.Schema, table).Remove());
        Assert.Equal(0, await CountLogsAsync(database));
        var second = await LoadAsync(database);

        Assert.Equal((4, 4), (trackedAtFirst, await CountLogsAsync(database)));
        await using var server = await TestServer.StartAsync(database, DemoFiles.Settings());
        foreach (var grid in DemoContext.Tables)
            Assert.True((await server.GetAsync($"/api/v1/grids/{grid}"))["tracked"].GetBoolean());

        Assert.Contains("cities: ", first);
        Assert.Empty(second);
        Assert.Equal(99_999, await database.ScalarAsync<long>("select count(*) from gridapi_demo.orders"));
        Assert.Equal([1, 2], await database.ListAsync<int>("table gridapi_demo.mine union all table public.cities"));
        Assert.Equal(["cities"], await database.ListAsync<string>("select tablename::text from pg_tables where schemaname = 'public'"));
    }

    [Theory]
    [InlineData("create schema gridapi_demo; create table gridapi_demo.cities (old int)", "The demo did not make that table")]
    [InlineData(OldCities + "create view mine as table gridapi_demo.cities", "Drop what depends on the tables")]
    public async Task Drops_nothing_that_a_user_made(string sql, string expected)
    {
        await using var database = await TestDatabase.CreateAsync(sql);

        var error = await Assert.ThrowsAsync<SetupException>(() => LoadAsync(database));

        Assert.Contains(expected, error.Message);
        Assert.Empty(await database.ListAsync<int>("select old from gridapi_demo.cities"));
    }

    [Fact]
    public async Task A_role_without_rights_is_told_what_it_needs()
    {
        await using var database = await TestDatabase.CreateAsync();
        var role = await database.CreateRoleAsync();

        var error = await Assert.ThrowsAsync<SetupException>(
            () => DemoLoader.EnsureLoadedAsync(role.ConnectionString, TextWriter.Null, CancellationToken.None));

        Assert.Contains("permission denied", error.Message);
        Assert.Contains("a role that may create schemas", error.Message);
    }

    [Fact]
    public void The_orders_are_the_same_every_time()
    {
        var cities = DemoFiles.Cities();

        Assert.True(OrderGenerator.Generate(cities).SequenceEqual(OrderGenerator.Generate(cities)));
    }

    private static Task<int> CountLogsAsync(TestDatabase database) =>
        database.ScalarAsync<int>($"select count(*)::int from pg_trigger where starts_with(tgname, '{ChangeLogFormat.Prefix}')");

    private static async Task<string> LoadAsync(TestDatabase database)
    {
        await using var progress = new StringWriter();
        await DemoLoader.EnsureLoadedAsync(database.ConnectionString, progress, CancellationToken.None);
        return progress.ToString();
    }
}
