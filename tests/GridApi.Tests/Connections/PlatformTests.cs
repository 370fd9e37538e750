using GridApi.Core.Errors;
using GridApi.Server.Cluster;
using GridApi.Tests.Commands;
using GridApi.Tests.Editing;
using GridApi.Tests.Harness;
using GridApi.Tests.Library;
using GridApi.Tests.Pooling;
using GridApi.Tests.Replicas;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

namespace GridApi.Tests.Connections;

/// <summary>Connections as platforms and other tools hand them out.</summary>
public sealed class PlatformTests
{
    private const string Towns = "create table towns (id int primary key, name text); insert into towns values (1, 'Cádiz')";
    private const string Editable = """{"store": {}, "grids": {"towns": {"editable": true}}}""";

    [Theory]
    [InlineData("&client_encoding=WIN1252")]
    [InlineData("&options=-c%20client_encoding%3DWIN1252")]
    public async Task Text_is_stored_whole_under_any_client_encoding(string query)
    {
        await using var database = await TestDatabase.CreateBareAsync(Towns);
        await using var server = await TestServer.StartAsync(UrlOf(database.ConnectionString) + query, Editable);

        await AssertKeepsTextAsync(server, database);
    }

    [Fact]
    public async Task The_command_reads_the_variables_and_logs_what_it_ignores()
    {
        await using var database = await TestDatabase.CreateBareAsync(Towns);
        var login = new NpgsqlConnectionStringBuilder(database.ConnectionString);
        var url = $"postgresql+psycopg://postgres:{login.Password}@127.0.0.1:{login.Port}?pgbouncer=true&gssencmode=disable";
        await database.ExecuteAsync("""create table "año" (id int primary key)""");
        await using var init = new GridApiProcess(
            ["init"], ("DATABASE_URL", url), ("PGDATABASE", database.Name), ("PGCLIENTENCODING", "WIN1252"));

        Assert.Equal((0, "These connection parameters are ignored: pgbouncer, client_encoding."), await init.WaitAsync());
        Assert.True(Json.Parse(init.Output[init.Output.IndexOf('{')..]).GetProperty("grids").TryGetProperty("año", out _));
    }

    [Theory]
    [InlineData("Client Encoding=WIN1252")]
    [InlineData("Encoding=latin1")]
    public async Task The_library_refuses_a_connection_that_would_garble_text(string setting)
    {
        await using var database = await TestDatabase.CreateBareAsync(Towns);
        await using var app = await TestHost.StartAsync(services => services
            .AddDbContext<TownContext>(options => options.UseNpgsql($"{database.ConnectionString};{setting}"))
            .AddGridApi<TownContext>(api => api.Grid<Town>("towns")));

        (await app.QueryAsync("towns")).AssertProblem(503, "database_unavailable", null, "Client Encoding=UTF8");
    }

    [Theory]
    [InlineData("\"Shop\"", "schema=Shop", false)]
    [InlineData("\"Shop\"", "schema=Shop", true)]
    [InlineData("shop", "schema=Shop", false)]
    [InlineData("shop", "currentSchema=shop,public", true)]
    public async Task A_schema_in_the_URL_is_served(string schema, string query, bool isPooled)
    {
        const string Settings = """{"store": {}, "grids": {"towns": {"editable": true, "fields": {"twice": {"sql": "twice(id)"}}}}}""";
        await using var database = await TestDatabase.CreateBareAsync($"""
            create schema {schema}; set search_path = {schema}; {Towns};
            create function twice(int) returns int language sql immutable as 'select 2 * $1'
            """);
        await using var pooler = isPooled ? await PgBouncer.StartAsync(database.ConnectionString) : null;
        var connection = pooler?.ConnectionString ?? database.ConnectionString;
        await using var server = await TestServer.StartAsync($"{UrlOf(connection)}&{query}", Settings);

        await AssertKeepsTextAsync(server, database, $"{schema}.towns");

        // Enough for the statement to be prepared on a direct connection, and to reach each of the pooler's backends.
        for (var round = 0; round < 20; round++)
            Assert.Equal([1], (await server.QueryAsync("towns", new { filter = "twice = 2", count = round < 2 ? "exact" : "none" })).Ids);
        await using var other = NpgsqlDataSource.Create(connection);
        await using var show = other.CreateCommand("show search_path");
        Assert.Equal("\"$user\", public", await show.ExecuteScalarAsync());
    }

    [Fact]
    public async Task A_pooler_whose_database_is_down_is_waited_for_but_a_refused_login_is_not()
    {
        var home = Directory.CreateTempSubdirectory("gridapi-down-");
        try
        {
            await using var cluster = await PrivateCluster.StartAsync(home.FullName, durable: false);
            await using var pooler = await PgBouncer.StartAsync(cluster.ConnectionString, "query_wait_timeout = 0.3");
            await Assert.ThrowsAsync<SetupException>(() => TestServer.StartAsync($"{pooler.ConnectionString};Password=wrong"));
            await cluster.DisposeAsync();

            await using var server = await TestServer.StartAsync(pooler.ConnectionString, """{"store": {}}""");

            (await server.GetAsync("/api/v1/grids")).AssertProblem(503, "database_unavailable");
        }
        finally
        {
            home.Delete(recursive: true);
        }
    }

    [Fact]
    public async Task Hosts_that_tell_no_positions_are_read_without_a_cache()
    {
        await using var hosts = new Replicated();
        await hosts.InitializeAsync();

        // Aurora raises this error for these functions and this view. A built-in function can be renamed, but not replaced.
        foreach (var function in (string[])["pg_last_wal_replay_lsn", "pg_last_wal_receive_lsn"])
        {
            await hosts.Primary.AskAsync($"""
                alter function {function} rename to old_{function};
                create function pg_catalog.{function}() returns pg_lsn language plpgsql as 'begin raise sqlstate ''0A000''; end'
                """);
        }

        await hosts.Primary.AskAsync("""
            create or replace view pg_catalog.pg_stat_wal_receiver as
            select * from pg_stat_get_wal_receiver() where pg_last_wal_replay_lsn() is not null;
            delete from items where id = 1
            """);
        await hosts.First.UntilAsync("count(*) = 4999 from items");
        await using var reader = await hosts.ServeAsync([hosts.First.Port], "{}");
        await using var both = await hosts.ServeAsync(hosts.First, hosts.Primary);

        for (var round = 0; round < 4; round++)
            Assert.Equal(4999, (await reader.QueryAsync("items", new { limit = 1 })).RowCount);
        Assert.Equal(204, (await both.DeleteAsync("items", 2)).Status);
        Assert.Equal(hosts.Primary.Port, (await both.ReadAsync()).Port);
        await hosts.First.UntilAsync("count(*) = 4998 from items");
        Assert.Equal(4998, (await reader.QueryAsync("items", new { limit = 1 })).RowCount);
    }

    private static async Task AssertKeepsTextAsync(TestServer server, TestDatabase database, string table = "towns")
    {
        Assert.Equal("Cádiz", (await server.QueryAsync("towns")).Rows[0].GetProperty("name").GetString());
        Assert.Equal(200, (await server.PatchAsync("towns", 1, new { name = "Málaga" })).Status);
        Assert.Equal("Málaga", await database.ScalarAsync<string>($"select name from {table}"));
        await server.PostAsync(TestServer.PathOf("towns", "filters"), new { name = "Añil", filter = "id < 3" });
        Assert.Equal("Añil", await database.ScalarAsync<string>("select name from gridapi.gridapi_saved_filters"));
    }

    private static string UrlOf(string connection)
    {
        var login = new NpgsqlConnectionStringBuilder(connection);
        return $"postgres://{login.Username}:{login.Password}@{login.Host}:{login.Port}/{login.Database}?gssencmode=disable";
    }

    private sealed record Town(int Id, string Name);

    private sealed class TownContext(DbContextOptions<TownContext> options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            var towns = modelBuilder.Entity<Town>().ToTable("towns");
            towns.Property(town => town.Id).HasColumnName("id");
            towns.Property(town => town.Name).HasColumnName("name");
        }
    }
}
