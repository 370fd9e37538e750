using GridApi.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Access;

/// <summary>Tables that several tenants share, for tests that bring their own settings.</summary>
public sealed class Tenants : IAsyncLifetime
{
    public const string ByTenant = "{'field': 'tenant', 'op': 'eq', 'value': {'claim': 'tenant'}}";

    private const string Sql = """
        create table teams (id int primary key, name text, tenant int not null);
        insert into teams values (1, 'red', 1), (2, 'blue', 2);
        create table docs (
            id int primary key, tenant int not null, title text, team_id int references teams, shares int, tags text[], due date,
            big numeric, small float8, raw json, place geometry(Point, 4326));
        insert into docs values
            (1, 1, 'one', 1, 1, '{a}', '2030-01-01', 1, 1, '{"n": 1}', 'SRID=4326;POINT(1 1)'),
            (2, 1, 'two', 2, 2, '{b}', '2030-01-02', 2, 1, '{"n": 2}', 'SRID=4326;POINT(5 5)'),
            (3, 2, 'three', 2, 0, '{a,b}', '2030-01-03', 1e400, 1, '{"n": 1e999999}', null),
            (4, 3, 'four', null, 4, null, null, 4, 1, null, null);
        create table members (team_id int references teams, who text, primary key (team_id, who));
        insert into members values (1, 'ann'), (2, 'bob');
        create view ratios as select id, tenant, 12 / shares as ratio from docs;
        create table loose as select tenant, title from docs;
        create table logs (id int primary key, tenant int not null, at int not null);
        insert into logs select n, n % 10, n from generate_series(1, 30000) n;
        create index logs_by_tenant on logs (tenant, id);
        analyze;
        """;

    public TestDatabase Database { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Database = await TestDatabase.CreateAsync(Sql);

    public ValueTask DisposeAsync() => Database.DisposeAsync();

    /// <summary>The members of <c>grids</c>, as JSON with single quotes.</summary>
    public Task<TestServer> ServeAsync(string grids, string auth = Tokens.Auth, TimeProvider? clock = null) => TestServer.StartAsync(
        Database,
        $$"""{ "grids": { {{grids}} }, {{auth}} }""".Replace('\'', '"'),
        services => services.AddSingleton(clock ?? TimeProvider.System));
}

[CollectionDefinition(nameof(Tenants))]
public sealed class TenantsGroup : ICollectionFixture<Tenants>;
