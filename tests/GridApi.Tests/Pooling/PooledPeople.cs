using GridApi.Tests.Conformance;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Pooling;

/// <summary>The corpus's table and a few more, served through PgBouncer.</summary>
public sealed class PooledPeople : IAsyncLifetime
{
    private const string More = """
        ;create table items as select i as id, 'item' as name, timestamptz '2024-03-09 00:00Z' + i * interval '1 minute' as at
            from generate_series(1, 5000) i;
        alter table items add primary key (id);
        analyze items
        """;

    private const string Settings = """
        {"store": {}, "grids": {"people": {}, "items": {"editable": true, "staleSeconds": 60}}}
        """;

    public TestDatabase Database { get; private set; } = null!;

    public TestServer Server { get; private set; } = null!;

    internal PgBouncer Pooler { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Database = await TestDatabase.CreateAsync(await File.ReadAllTextAsync(Corpus.PathOf("people.sql")) + More);
        Pooler = await PgBouncer.StartAsync(Database.ConnectionString);
        Server = await TestServer.StartAsync(Pooler.ConnectionString, Settings);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var part in new IAsyncDisposable?[] { Server, Pooler, Database })
            await (part?.DisposeAsync() ?? default);
    }
}
