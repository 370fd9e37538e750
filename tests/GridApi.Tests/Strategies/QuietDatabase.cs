using GridApi.Server.Cluster;
using GridApi.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Npgsql;

namespace GridApi.Tests.Strategies;

/// <summary>A cluster of its own, since a write to any database of a cluster makes a server forget what it has kept.</summary>
[CollectionDefinition(nameof(QuietDatabase))]
public sealed class QuietDatabase : IAsyncLifetime, ICollectionFixture<QuietDatabase>
{
    private const string Schema = """
        alter system set autovacuum = off;
        --
        select pg_reload_conf();
        create table items as
            select i as id, i % 7 as shard, (hashint4(i) & 1023) as rank, (hashint4(i + 1) & 31) as size, md5((i % 5000)::text) as label,
                   case when i % 5 > 0 then date '2020-01-01' + (hashint4(i + 2) & 255) end as day
            from generate_series(1, 60000) i;
        create table pairs as select * from items;
        create table keyless as select * from items where id <= 6000;
        create table guarded as select * from items where id <= 6000;
        create table lagging as select * from items;
        alter table items add primary key (id), alter rank set not null;
        alter table lagging add primary key (id), alter rank set not null;
        alter table pairs add primary key (shard, id);
        alter table guarded add primary key (id), enable row level security;
        create index on items (rank, id);
        create index on items (day, id);
        create index on pairs (day, shard, id);
        create index on keyless (rank);
        create view seen as select * from items where id <= 6000;
        create view ticking as select id from items where id <= 2000 + (select count(*) from pg_locks where locktype = 'advisory');
        --
        vacuum analyze
        """;

    private const string Settings = """
        {"grids": {"items": {}, "pairs": {}, "keyless": {}, "guarded": {}, "seen": {"key": ["id"]}, "ticking": {"key": ["id"]},
                   "lagging": {"staleSeconds": 60},
                   "counting": {"table": "items", "fields": {"is_in": {"sql": "id <= 2000 + (select count(*) from pg_locks where locktype = 'advisory')"}}}}}
        """;

    private readonly DirectoryInfo home = Directory.CreateTempSubdirectory("gridapi-quiet-");
    private PrivateCluster cluster = null!;

    public NpgsqlDataSource Source { get; private set; } = null!;

    public TestServer Server { get; private set; } = null!;

    public FakeTimeProvider Clock { get; } = new();

    public async ValueTask InitializeAsync()
    {
        cluster = await PrivateCluster.StartAsync(home.FullName, durable: false);
        Source = NpgsqlDataSource.Create(cluster.ConnectionString);
        foreach (var part in Schema.Split("--"))
            await ExecuteAsync(part);
        Server = await TestServer.StartAsync(cluster.ConnectionString, Settings, services => services.AddSingleton<TimeProvider>(Clock));
    }

    public async Task ExecuteAsync(string sql)
    {
        await using var command = Source.CreateCommand(sql);
        await command.ExecuteNonQueryAsync();
    }

    public async Task<T> ScalarAsync<T>(string sql)
    {
        await using var command = Source.CreateCommand(sql);
        return (T)(await command.ExecuteScalarAsync())!;
    }

    /// <summary>Takes a transaction id, which is all that a write looks like from outside.</summary>
    public Task ForgetAsync() => ExecuteAsync("select pg_current_xact_id()");

    public async ValueTask DisposeAsync()
    {
        await Server.DisposeAsync();
        await Source.DisposeAsync();
        await cluster.DisposeAsync();
        home.Delete(recursive: true);
    }
}
