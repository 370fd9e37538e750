using GridApi.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Clients;

/// <summary>Four rows of every kind of column, one all null, and grids with every kind of key. It is Wednesday, 15 May 2024.</summary>
public sealed class ServedThings() : ServedDatabase(Schema, Settings)
{
    private const string Schema = """
        create type mood as enum ('low', 'High');
        create table things (
          id int primary key, name text, nick citext, code text, mood mood, uid uuid, tags text[], sizes int[], amount int, big bigint,
          flag bool, day date, wall timestamp, at timestamptz, doc jsonb, memo text, secret text);
        insert into things values
          (1, 'Café', 'Ann', 'a', 'low', 'aaaaaaaa-0000-0000-0000-000000000001', '{red,Blue}', '{1,2}', -30, 9007199254740993,
           true, '2024-03-10', '2024-03-10 09:30:00.0004', '2024-03-10 09:30:00.0004Z',
           '{"n":5,"s":"Oak","b":true,"d":"2024-03-10","l":["p"]}', 'hush', 'x'),
          (2, 'cafe', 'ann', 'A', 'High', 'bbbbbbbb-0000-0000-0000-000000000002', '{green}', '{3}', 20, 9007199254740992,
           false, '2024-11-10', '2024-03-10 09:30:45.5', '2024-03-10 09:30:45.5Z',
           '{"n":88,"s":"elm","b":false,"d":"2024-03-11"}', null, 'x'),
          (3, ' ', '', 'b', 'low', null, '{}', '{}', 0, 1, null, '2023-01-10', '2024-03-11 00:00', '2024-03-11 00:00Z', '{"n":"x"}', null, 'x');
        insert into things (id) values (4);
        create table days as select d::date - date '2024-05-15' as id, d::date as day, d + interval '23:59' as wall
          from generate_series(timestamp '2022-01-01', '2026-01-01', '1 day') d;
        alter table days add primary key (id);
        analyze days;
        create table pairs (a text, b int, n int, primary key (a, b));
        insert into pairs values ('x"', 1, 3), ('x"', 2, 2), ('é', 1, 1);
        create table words (word text primary key, n int);
        insert into words values ('a"b', 3), ('é', 2), ('', 1);
        create table coded (code int not null unique, n int);
        insert into coded values (7, 3), (8, 2), (9, 1);
        create table loose (n int);
        insert into loose values (1), (1), (2);
        create view seen as select n from loose;
        """;

    private const string Settings = """
        { "grids": {
          "things": { "fields": {
            "code": { "options": [{ "value": "a", "label": "Small apple" }, { "value": "A", "label": "Big apple" },
              { "value": "b", "label": "Pear" }] },
            "big": { "searchable": false }, "memo": { "filterable": false }, "secret": { "hidden": true } } },
          "plain": { "table": "things", "fields": { "name": { "ignoreAccents": true } } },
          "small": { "table": "things", "limits": { "windowRows": 3, "nodes": 3, "depth": 1, "orBranches": 2, "listValues": 3 } },
          "days": {}, "pairs": {}, "words": {}, "coded": {}, "loose": {}, "seen": {} } }
        """;

    public Task<Reply> PostAsync(string route, object body, string grid = "things") =>
        Server.PostAsync(TestServer.PathOf(grid, route), body);

    protected override void Configure(IServiceCollection services) => services.AddSingleton<TimeProvider>(new StoppedClock());

    private sealed class StoppedClock : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => new(2024, 5, 15, 12, 0, 0, TimeSpan.Zero);
    }
}

[CollectionDefinition(nameof(ServedThings))]
public sealed class SharedThings : ICollectionFixture<ServedThings>;
