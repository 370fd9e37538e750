using GridApi.Tests.Commands;
using GridApi.Tests.Faults;
using GridApi.Tests.Harness;
using Npgsql;

namespace GridApi.Tests.Bulk;

/// <summary>A trigger holds a write at its 1,500th row, and the server or the database is then killed.</summary>
public sealed class AllOrNothingTests(OutageTests.OwnCluster cluster) : IClassFixture<OutageTests.OwnCluster>
{
    private const string Settings = """{"grids": {"notes": {"editable": true}}}""";
    private const string State = "select count(*) || ' ' || count(body) from notes";

    private const string Sql = """
        drop table if exists notes;
        create table notes (id int primary key, body text);
        insert into notes select generate_series(1, 2000);
        create or replace function hold() returns trigger language plpgsql as $$
            begin perform pg_advisory_xact_lock_shared(1); return new; end $$;
        create trigger hold before insert or update on notes for each row when (new.id % 2000 = 1500) execute function hold();
        """;

    public static TheoryData<string, string> Routes => new() { { "bulk", "2000 2000" }, { "import", "4000 4000" } };

    [Theory]
    [MemberData(nameof(Routes))]
    public async Task A_killed_server_leaves_nothing(string route, string whole)
    {
        await using var holder = await HoldAsync();
        var config = Path.GetTempFileName();
        await File.WriteAllTextAsync(config, Settings);
        var process = new GridApiProcess(["serve", "--connection", cluster.Connection, "--config", config, "--urls", "http://127.0.0.1:0"]);
        await using var killed = await process.ConnectAsync("Listening on ");
        File.Delete(config);

        var write = WriteAsync(killed, route);
        await cluster.UntilWaitingAsync("advisory");
        await process.KillAsync();
        await Assert.ThrowsAsync<HttpRequestException>(() => write);

        // The statement runs to its end, and then finds that nobody is there to commit it.
        await holder.CloseAsync();
        await cluster.RunAsync("begin; lock table notes; commit");
        Assert.Equal("2000 0", await cluster.RunAsync(State));

        await using var server = await TestServer.StartAsync(cluster.Connection, Settings);
        Assert.Equal(200, (await WriteAsync(server, route)).Status);
        Assert.Equal(whole, await cluster.RunAsync(State));
    }

    [Theory]
    [MemberData(nameof(Routes))]
    public async Task A_killed_database_leaves_nothing(string route, string whole)
    {
        await using var holder = await HoldAsync();
        await using var server = await TestServer.StartAsync(cluster.Connection, Settings);

        var write = WriteAsync(server, route);
        await cluster.UntilWaitingAsync("advisory");
        await cluster.CrashAsync();
        (await write).AssertProblem(503, "database_unavailable");

        await cluster.StartAsync();
        Assert.Equal("2000 0", await cluster.RunAsync(State));
        Assert.Equal(200, (await WriteAsync(server, route)).Status);
        Assert.Equal(whole, await cluster.RunAsync(State));
    }

    private static Task<Reply> WriteAsync(TestServer server, string route) => route == "bulk"
        ? server.BulkAsync("notes", "{'action': 'update', 'values': {'body': 'new'}, 'all': true, 'expect': 2000}")
        : server.ImportAsync("notes", "id,body\n" + string.Concat(Enumerable.Range(1, 4000).Select(id => $"{id},new\n")), "?mode=upsert");

    private async Task<NpgsqlConnection> HoldAsync()
    {
        await cluster.RunAsync(Sql);
        await cluster.RunAsync("checkpoint");
        var holder = await cluster.OpenAsync();
        await using var command = new NpgsqlCommand("select pg_advisory_lock(1)", holder);
        await command.ExecuteNonQueryAsync();
        return holder;
    }
}
