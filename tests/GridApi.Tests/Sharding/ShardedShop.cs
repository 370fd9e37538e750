using GridApi.Tests.Access;
using GridApi.Tests.Conformance;
using GridApi.Tests.Harness;
using Npgsql;

namespace GridApi.Tests.Sharding;

/// <summary>
/// The same rows twice: in plain tables, and in tables that GridApi takes for Citus's. Where <see cref="Variable"/> names a coordinator,
/// those are in a schema of their own there. Otherwise they are plain too, and only an imitation of Citus's catalog lists them.
/// </summary>
public sealed class ShardedShop : IAsyncLifetime
{
    public const string Variable = "GRIDAPI_TEST_CITUS";

    private const string Caller = "{'tenant': 1, 'sub': 'ann'}";

    private const string Tables = """
        create type tier as enum ('low', 'mid', 'top');
        create table countries (code text primary key, name text not null);
        create table customers (
            tenant int, id int, name text not null, country text, tier tier, tags text[], primary key (tenant, id), unique (tenant, name));
        create table sales (
            tenant int, id int, customer_id int, total numeric not null constraint not_negative check (total >= 0), at timestamptz,
            spot geometry(Point, 4326), primary key (tenant, id));
        create index on sales (total, tenant, id);
        create index on sales using gist (spot);
        create table reviews (id int primary key, tenant int, customer_id int, stars int);
        create table places (id int primary key, parent_id int, name text, border geometry(Polygon, 4326));
        create table folders (tenant int, id int, parent_id int, name text, primary key (tenant, id));
        create table notes (id int primary key, tenant int, customer_id int, place_id int);
        create table visits (tenant int, page text);
        """;

    private const string Rows = """
        alter table sales add foreign key (tenant, customer_id) references customers;
        insert into countries values ('IE', 'Ireland'), ('FR', 'France'), ('AD', 'Andorra'), ('NZ', 'New Zealand');
        insert into customers
        select n % 10, n, 'c' || n, (array['IE', 'FR', 'AD', null])[n % 4 + 1], (array['low', 'mid', 'top'])[n % 3 + 1]::tier,
            case n % 7 when 0 then null when 1 then '{}' when 2 then '{a,a,NULL}' else array['b', 't' || n % 3] end
        from generate_series(1, 200) n;
        insert into sales
        select (n % 150 + 1) % 10, n, n % 150 + 1, n * 37 % 1000, timestamptz '2024-01-01Z' + n * interval '17 minutes',
            ST_SetSRID(ST_MakePoint(n % 50, n % 40), 4326)
        from generate_series(1, 12000) n;
        insert into reviews select n, (n % 60 + 1) % 10, n % 60 + 1, n % 5 + 1 from generate_series(1, 90) n;
        insert into places select n, case n when 5 then 5 when 6 then 999 else nullif(n / 3, 0) end, 'p' || n,
            ST_MakeEnvelope(n, n, n + 20.0 / n, n + 20.0 / n, 4326)
        from generate_series(1, 60) n;
        insert into folders select n / 100, n, case when n % 100 > 2 then n / 100 * 100 + n % 100 / 3 end, 'f' || n
        from generate_series(100, 299) n;
        insert into visits select n % 10, 'page' || n % 70 from generate_series(1, 200) n;
        insert into notes select n, n * 17 % 10, n * 17, n * 2 % 7 * 12 + 2 from generate_series(1, 14) n;
        create view big_sales as select tenant, id, total from sales where total > 900;
        analyze sales;
        """;

    private const string Distribute = """
        set citus.shard_count = 8;
        select create_reference_table('countries');
        select create_distributed_table(name::regclass, 'tenant') from unnest('{customers,sales,folders,visits}'::text[]) name;
        select create_distributed_table(name::regclass, 'id', colocate_with => 'none') from unnest('{people,reviews,places}'::text[]) name;
        """;

    private const string Imitate = """
        set allow_system_table_mods = on;
        create function pg_catalog.column_to_column_name(regclass, text) returns text language sql as 'select $2';
        create table pg_catalog.pg_dist_partition (logicalrelid regclass, partkey text, colocationid int, repmodel "char");
        grant select on pg_dist_partition to public;
        insert into pg_dist_partition values
            ('countries', null, 1, 't'), ('customers', 'tenant', 2, 's'), ('sales', 'tenant', 2, 's'), ('folders', 'tenant', 2, 's'),
            ('visits', 'tenant', 2, 's'), ('people', 'id', 3, 's'), ('reviews', 'id', 4, 's'), ('places', 'id', 5, 's');
        """;

    private const string Settings = $$"""
        { {{Tokens.Auth}}, "store": { "schema": "public" }, "grids": {
          "people": {}, "visits": {}, "big_sales": { "key": ["tenant", "id"] },
          "reviews": { "relations": {
            "author": { "grid": "customers", "on": { "tenant": "tenant", "customer_id": "id" } },
            "first_sale": { "grid": "sales", "on": { "tenant": "tenant", "customer_id": "customer_id" } } } },
          "notes": { "relations": {
            "about": { "grid": "customers", "on": { "tenant": "tenant", "customer_id": "id" } },
            "place": { "grid": "places", "on": { "place_id": "id" } } } },
          "countries": {
            "editable": true,
            "relations": {
              "customers": { "grid": "customers", "on": { "code": "country" }, "many": true },
              "first_customer": { "grid": "customers", "on": { "code": "country" } } },
            "fields": { "customer_count": { "rollup": { "relation": "customers", "fn": "count" } } } },
          "customers": {
            "editable": true, "editableWhen": { "field": "id", "op": "ne", "value": 2 },
            "relations": {
              "first_sale": { "grid": "sales", "on": { "tenant": "tenant", "id": "customer_id" } },
              "nation": { "grid": "countries", "on": { "country": "code" } },
              "sales": { "grid": "sales", "on": { "tenant": "tenant", "id": "customer_id" }, "many": true },
              "reviews": { "grid": "reviews", "on": { "tenant": "tenant", "id": "customer_id" }, "many": true } },
            "fields": {
              "nation_name": { "path": "nation.name" },
              "spent": { "rollup": { "relation": "sales", "fn": "sum", "field": "total" } },
              "review_count": { "rollup": { "relation": "reviews", "fn": "count" } } } },
          "sales": {
            "editable": true,
            "relations": { "buyer": { "grid": "customers", "on": { "tenant": "tenant", "customer_id": "id" } } },
            "fields": { "day": { "sql": "at::date" } } },
          "stale_sales": { "table": "sales", "staleSeconds": 600 },
          "cheap_sales": { "table": "sales", "limits": { "cost": 150 } },
          "places": { "tree": { "parent": "parent_id" }, "limits": { "tileFeatures": 40 } },
          "folders": {
            "key": ["id"], "editable": true, "tree": { "parent": "parent_id" },
            "rowFilter": { "field": "tenant", "op": "eq", "value": { "claim": "tenant" } } }
        } }
        """;

    private readonly string schema = $"gridapi_test_{Guid.NewGuid():N}";
    private readonly List<IAsyncDisposable> parts = [];

    /// <summary>The connection to a real coordinator, or null.</summary>
    public static string? Coordinator { get; } = Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } set ? set : null;

    public TestServer Plain { get; private set; } = null!;

    public TestServer Sharded { get; private set; } = null!;

    public TestServer PlainApp { get; private set; } = null!;

    public TestServer ShardedApp { get; private set; } = null!;

    /// <summary>The connection to the sharded tables, in a time zone that no server has by default.</summary>
    public string Connection { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        var people = await File.ReadAllTextAsync(Corpus.PathOf("people.sql"));
        var plain = Keep(await TestDatabase.CreateAsync(people + Tables + Rows));
        Plain = Keep(await TestServer.StartAsync(plain.ConnectionString + ";Timezone=Asia/Tokyo", Settings)).As(Caller);

        var database = Coordinator ?? Keep(await TestDatabase.CreateAsync()).ConnectionString;
        Connection = new NpgsqlConnectionStringBuilder(database) { SearchPath = $"{schema},public", Timezone = "Asia/Tokyo" }.ToString();
        await ExecuteAsync($"create extension if not exists postgis schema public; create schema {schema}");
        await ExecuteAsync(people.Replace("drop table if exists people;", "", StringComparison.Ordinal) + Tables);
        await ExecuteAsync(Coordinator is null ? Imitate : Distribute);
        await ExecuteAsync(Rows);
        var settings = Settings.Replace("\"public\"", $"\"{schema}\"", StringComparison.Ordinal);
        Sharded = Keep(await TestServer.StartAsync(Connection, settings)).As(Caller);

        PlainApp = Keep(await LibraryShop.StartAsync(plain.ConnectionString)).WithToken("1:ann:boss");
        ShardedApp = Keep(await LibraryShop.StartAsync(Connection)).WithToken("1:ann:boss");
    }

    public async Task ExecuteAsync(string sql)
    {
        await using var connection = new NpgsqlConnection(Connection + ";Pooling=false;Command Timeout=120");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        await command.ExecuteNonQueryAsync();
    }

    public async ValueTask DisposeAsync()
    {
        if (Coordinator is not null && Connection is not null)
            await ExecuteAsync($"drop schema if exists {schema} cascade");
        foreach (var part in Enumerable.Reverse(parts))
            await part.DisposeAsync();
    }

    private T Keep<T>(T part)
        where T : IAsyncDisposable
    {
        parts.Add(part);
        return part;
    }
}
