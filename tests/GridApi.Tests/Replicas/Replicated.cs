using GridApi.Server.Cluster;
using GridApi.Tests.Harness;
using Npgsql;

namespace GridApi.Tests.Replicas;

/// <summary>A primary of its own, and two streaming standbys. In the grid <c>placed</c>, a row names its host's port.</summary>
public sealed class Replicated : IAsyncLifetime
{
    private const string Schema = """
        create table items (id int primary key, name text) with (autovacuum_enabled = off);
        insert into items select i, 'item' from generate_series(1, 5000) i;
        analyze items;
        create view placed as select *, inet_server_port() as port from items;
        create view prepared as select name from pg_prepared_statements;
        create function stall() returns boolean language plpgsql cost 1 as
            'begin if pg_is_in_recovery() then perform pg_sleep(60); end if; return true; end';
        create view stalling as select * from placed where id <> 4000 or stall();
        create function break() returns boolean language plpgsql as
            'begin if pg_is_in_recovery() then raise sqlstate ''XX000''; end if; return true; end';
        create view breaking as select * from items where break();
        """;

    private const string Settings = """
        {"store": {}, "limits": {"replicaLagSeconds": 600},
         "grids": {"items": {"editable": true}, "placed": {"key": "id"}, "stalling": {"key": "id"}, "breaking": {"key": "id"},
                   "fresh": {"table": "placed", "key": "id", "limits": {"replicaLagSeconds": 1}},
                   "exact": {"table": "placed", "key": "id", "limits": {"replicaLagSeconds": 0}}}}
        """;

    private readonly DirectoryInfo home = Directory.CreateTempSubdirectory("gridapi-replicas-");
    private PrivateCluster cluster = null!;

    internal Node Primary { get; private set; } = null!;

    internal Node First { get; private set; } = null!;

    internal Node Second { get; private set; } = null!;

    /// <summary>Waits for something that comes about by itself, and fails if it never does.</summary>
    public static async Task UntilAsync(Func<Task<bool>> holds)
    {
        for (var tries = 0; !await holds(); tries++)
        {
            Assert.True(tries < 1200, "It never came about.");
            await Task.Delay(50);
        }
    }

    public async ValueTask InitializeAsync()
    {
        cluster = await PrivateCluster.StartAsync(home.FullName, durable: false);
        Primary = new(cluster.Programs, cluster.DataDirectory, new(cluster.ConnectionString));
        await Primary.AskAsync(Schema);
        (First, Second) = (await Primary.CloneAsync("first"), await Primary.CloneAsync("second"));
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(new[] { First, Second }.OfType<Node>().Select(standby => standby.StopAsync()));
        await (cluster?.DisposeAsync() ?? default);
        home.Delete(recursive: true);
    }

    internal Task<TestServer> ServeAsync(params Node[] nodes) => ServeAsync([.. nodes.Select(node => node.Port)]);

    internal Task<TestServer> ServeAsync(int[] ports, string settings = Settings) => TestServer.StartAsync(
        new NpgsqlConnectionStringBuilder(cluster.ConnectionString) { Host = string.Join(',', ports.Select(port => $"127.0.0.1:{port}")) }
            .ConnectionString,
        settings);

    internal async Task CatchUpAsync(Node standby)
    {
        var position = await Primary.AskAsync("select pg_current_wal_flush_lsn()::text");
        await standby.UntilAsync($"pg_last_wal_replay_lsn() >= '{position}'");
    }
}
