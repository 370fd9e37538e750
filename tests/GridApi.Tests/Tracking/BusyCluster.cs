using GridApi.Server.Cluster;
using GridApi.Server.Commands;
using GridApi.Tests.Harness;
using GridApi.Tests.Replicas;

namespace GridApi.Tests.Tracking;

/// <summary>A primary that allows two-phase commit, and a standby. The tables <c>plain</c> and <c>parted</c> are tracked.</summary>
public sealed class BusyCluster : IAsyncLifetime
{
    public const int Rows = 24_000;

    // An index serves a sort by rank or day, and none serves a sort by label.
    private const string Schema = """
        create function made(id int, salt int) returns table (id int, tenant int, rank int, kind text, label text, day date, amount numeric)
        language sql as $$
            select id, (hashint4(h # 1) & 3), (h & 1023), nullif('kind ' || (hashint4(h # 2) & 7), 'kind 0'), md5((h & 4095)::text),
                   case when h % 5 <> 0 then date '2020-01-01' + (hashint4(h # 3) & 255) end, nullif(hashint4(h # 4) & 1023, 7) / 4.0
            from hashint4(hashint4(id) # salt) h $$;
        create table plain (id int primary key, tenant int not null, rank int not null, kind text, label text, day date, amount numeric(9, 2));
        create table parted (like plain including all) partition by range (id);
        create table parted_low partition of parted for values from (minvalue) to (20000);
        create table parted_high partition of parted for values from (20000) to (23000);
        create table parted_rest partition of parted for values from (23000) to (maxvalue);
        insert into plain select m.* from generate_series(1, 24000) i, made(i, 0) m;
        insert into parted table plain;
        create index on plain (rank, id);
        create index on plain (day, id);
        create index on parted (rank, id);
        create index on parted (day, id);
        analyze
        """;

    private const string Settings = """
        {"limits": {"replicaLagSeconds": 600},
         "grids": {"plain": {}, "parted": {}, "own": {"table": "plain", "rowFilter": {"field": "tenant", "op": "ne", "value": 1}}}}
        """;

    private readonly DirectoryInfo home = Directory.CreateTempSubdirectory("gridapi-busy-");
    private PrivateCluster cluster = null!;

    internal Node Primary { get; private set; } = null!;

    internal Node Standby { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        cluster = await PrivateCluster.StartAsync(home.FullName, durable: false);
        Primary = new(cluster.Programs, cluster.DataDirectory, new(cluster.ConnectionString));
        await Primary.AskAsync("alter system set max_prepared_transactions = 5");
        await Primary.StopAsync();
        await Primary.StartAsync();
        await Primary.AskAsync(Schema);
        await Primary.AskAsync(await TrackCommand.WriteAsync(["plain", "parted"], Primary.ConnectionString, null, false, default));
        Standby = await Primary.CloneAsync("standby");
    }

    public async ValueTask DisposeAsync()
    {
        await (Standby?.StopAsync() ?? Task.CompletedTask);
        await (cluster?.DisposeAsync() ?? default);
        home.Delete(recursive: true);
    }

    internal static Task<TestServer> ServeAsync(Node node) => TestServer.StartAsync(node.ConnectionString, Settings);

    internal async Task CatchUpAsync()
    {
        // A commit need not flush the log here, and a standby gets only what is flushed.
        await Primary.AskAsync("set synchronous_commit = on; select pg_logical_emit_message(true, 'flush', '')");
        var position = await Primary.AskAsync("select pg_current_wal_flush_lsn()::text");
        await Standby.UntilAsync($"pg_last_wal_replay_lsn() >= '{position}'");
    }
}
