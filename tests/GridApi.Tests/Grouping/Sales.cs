using System.Text.Json;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Grouping;

public sealed class Sales() : ServedDatabase(
    """
    create table shops (id int primary key, city text);
    insert into shops values (1, 'Cork'), (2, 'Lyon');
    create table sales (
        id int primary key, region text, stage text, year int, total numeric, paid bool, shop_id int references shops,
        extra jsonb, tags text[], note text, secret int);
    insert into sales values
        (1, 'a', 'in_work', 2023, 10, true, 1, '{"size": 1}'), (2, null, 'done', 2023, 5, false, 2, '{"size": "1"}'),
        (3, null, null, 2024, null, null, null, 'null'), (4, '', 'null', 2024, 2.5, true, 1, null);
    create table numbers (id int primary key, big int8, fine numeric, single float4, double float8);
    insert into numbers values
        (1, 9223372036854775807, 0.1234567890123456789012345, 16777216, 1e16), (2, 9223372036854775806, 1e20, 1, 1),
        (3, null, null, 0.1, -1e16);
    create table spellings (id int primary key, word citext, amount numeric, span interval);
    insert into spellings values
        (1, 'a', 1.0, '1 day'), (2, 'A', 1.00, '24 hours'), (3, 'group:[null]', 2, '1 hour'), (4, null, null, null);
    create table moments as
        select row_number() over ()::int as id, at, at at time zone 'UTC' as clock, (at at time zone 'UTC')::date as day
        from (select start + hours * interval '30 minutes'
              from unnest('{2006-10-29 01:00Z, 2018-11-04 01:00Z, 2024-06-30 20:00Z, 2024-12-31 20:00Z}'::timestamptz[]) as start,
                   generate_series(0, 7) as hours
              union all values ('infinity'::timestamptz), ('-infinity'), (null), ('0044-03-15 12:00Z BC')) as all_moments (at);
    create view counted as select n as id, n % 1000 as part from generate_series(1, 3000) as n;
    """,
    """
    {"grids": {
        "shops": {}, "numbers": {}, "spellings": {}, "moments": {}, "counted": {"key": ["id"]},
        "sales": {"explain": true, "fields": {"secret": {"hidden": true}, "note": {"filterable": false}, "twice": {"sql": "year * 2"}}},
        "small": {"table": "sales", "limits": {"groupLevels": 1, "aggregates": 2, "pivotColumns": 3, "windowRows": 1}}}}
    """)
{
    public Task<Reply> PostAsync(string route, object body, string grid = "sales") =>
        Server.PostAsync(TestServer.PathOf(grid, route), body);

    /// <summary>Asserts that each group's key opens as many rows as it counts, and that no row is in two groups.</summary>
    public static async Task<List<int[]>> OpenEachAsync(
        TestServer server, string grid, string field, string? by = null, string? timeZone = null)
    {
        var query = new { groupBy = new[] { new { field, by } }, timeZone };
        var opened = new List<int[]>();
        foreach (var group in (await server.QueryAsync(grid, query)).Rows)
        {
            var leaves = await server.QueryAsync(grid, Json.Merge(query, new { groupKeys = new[] { group.GetProperty(field) } }));
            Assert.True(group.GetProperty("_count").GetInt32() == leaves.Ids.Count, $"{group} opened {leaves}");
            opened.Add([.. leaves.Ids.Order()]);
        }

        Assert.Equal((await server.QueryAsync(grid)).Ids.Order(), opened.SelectMany(ids => ids).Order());
        return opened;
    }

    public static string Cells(JsonElement rows, params string[] names) =>
        string.Join(" ", rows.EnumerateArray().Select(row => string.Join(":", names.Select(name => row.GetProperty(name).GetRawText()))))
            .Replace('"', '\'');
}
