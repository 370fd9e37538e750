using System.Text.Json;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Facets;

public sealed class Goods() : ServedDatabase(
    """
    create type mood as enum ('sad', 'glad');
    create table goods (id int primary key, name text, kind text, tags text[], price numeric, secret text,
        note text, doc jsonb, at geometry);
    insert into goods (id, name, kind, tags, price, doc) values
        (1, 'Émile', 'a', '{x,x,y}', 1.50, '{"n":1}'), (2, 'emile', 'a', '{x,null}', 7, '{"n":"1"}'),
            (3, '50%', 'b', '{}', 19, '{"n":1.0}'),
        (4, '500', 'b', null, 'NaN', '{"n":null}'), (5, null, 'c', '{y}', null, '{"n":[1]}');
    create table kinds (
        id int primary key, t text, ci citext, ch char(3), i int8, s int2, d numeric, f float8, r float4, m money, o oid, b bool,
            u uuid, e mood,
        day date, ts timestamp, tz timestamptz, clock time, span interval, bytes bytea, ip inet, p point, x xid, g int4range, h hstore);
    insert into kinds values
        (1, '', 'A', 'a', 9223372036854775807, 32767, 1e-30, 1.7976931348623157e308, 3.4028235e38, 1.5, 4294967295, true,
            gen_random_uuid(), 'sad',
            '5874897-12-31', '294276-12-31 23:59:59.999999', '9999-12-31 23:59:59+00', '24:00',
                '1 day', 'a', '10.0.0.1', '(1,2)', '1', '[1,3)', 'a=>1'),
        (2, '%TODAY%', 'a', 'a  ', -9223372036854775808, -32768, 1e40, -1.7976931348623157e308, -3.4028235e38, -2, 0, false, null, 'glad',
            '4714-11-24 BC', '4714-11-24 BC', '0001-01-01 00:00+00 BC', '00:00', '24 hours', '', '10.0.0.0/8', '(1,2)', '2', 'empty', ''),
        (3, null, 'b', null, 9007199254740993, 0, 'NaN', 'NaN', 'Infinity', null, null, null, null, null,
            'infinity', '-infinity', 'infinity', null, null, null, null, null, null, null, null),
        (4, 'x', null, 'b', null, null, '-Infinity', '-0', 0.1, 1.5, 7, true, null, 'sad',
            '2024-02-29', '2024-02-29 12:00:00.5', '2024-02-29 12:00:00.123456+00', '12:00',
                '-1 mon', 'a', '::1', '(0,0)', '1', '[1,2]', 'a=>1');
    create table events (id int primary key, at timestamptz, day date, f float8, r float4, d numeric);
    insert into events select n, '2024-10-26 20:00+00'::timestamptz + n * n * interval '7 minutes', date '9999-12-31' - n * n,
        1 + n * 2.220446049250313e-16, n * 1e-45, n / 100.0 from generate_series(1, 200) as n;
    """,
    """
    {"grids": {"kinds": {}, "events": {}, "goods": {"limits": {"facets": 3}, "fields": {
      "secret": {"hidden": true}, "note": {"filterable": false}, "name": {"searchable": true},
          "plain": {"path": "name", "ignoreAccents": true},
      "kind": {"options": [{"value": "a", "label": "First"}]}, "price": {"options": [{"value": 1.5, "label": "Cheap"}]}}}}}
    """);

public sealed class FacetTests(Goods data) : IClassFixture<Goods>
{
    [Theory]
    [InlineData(
        """{"field":"kind"}""", """[{"value":"a","label":"First","count":2},{"value":"b","count":2},{"value":"c","count":1}]""", false)]
    [InlineData("""{"field":"name","limit":2}""", """[{"value":null,"count":1},{"value":"50%","count":1}]""", true)]
    [InlineData("""{"field":"name","limit":0}""", "[]", true)]
    [InlineData("""{"field":"name","search":"0%","limit":1}""", """[{"value":"50%","count":1}]""", false)]
    [InlineData("""{"field":"name","search":"éM"}""", """[{"value":"Émile","count":1}]""", false)]
    [InlineData("""{"field":"plain","search":"éM"}""", """[{"value":"emile","count":1},{"value":"Émile","count":1}]""", false)]
    [InlineData("""{"field":"kind","search":"IRS"}""", """[{"value":"a","label":"First","count":2}]""", false)]
    [InlineData("""{"field":"price","search":"1."}""", """[{"value":1.5,"label":"Cheap","count":1}]""", false)]
    [InlineData("\"tags\"", """[{"value":"x","count":2},{"value":"y","count":2},{"value":null,"count":1}]""", false)]
    [InlineData("""{"field":"tags","search":"Y"}""", """[{"value":"y","count":2}]""", false)]
    [InlineData("""{"field":"doc.n","limit":2}""", """[{"value":1,"count":2},{"value":null,"count":1}]""", true)]
    public async Task Values_come_commonest_first(string facet, string values, bool hasMore)
    {
        var reply = await OneAsync("goods", $$"""{"facets":[{{facet}}]}""");

        Json.AssertEqual(values, reply.GetProperty("values"));
        Assert.Equal(hasMore, reply.GetProperty("hasMore").GetBoolean());
    }

    [Theory]
    [InlineData("\"kind = 'a' AND price < 10\"", 2, 2)]
    [InlineData("\"(kind = 'a' OR NOT kind = 'b') AND id > 1\"", 4, 2)]
    [InlineData("\"kind = 'a' OR id = 5\"", 3, 3)]
    [InlineData("""{"field":"KIND","op":"in","value":[]}""", 5, 0)]
    [InlineData("""{"kind":{"filterType":"set","values":["b"]}}""", 5, 2)]
    [InlineData("""{"items":[{"field":"kind","operator":"equals","value":"b"}],"quickFilterValues":["%"]}""", 1, 1)]
    public async Task A_facet_ignores_the_top_level_conditions_on_its_field(string filter, int kinds, int names)
    {
        var facets = (await PostAsync("goods", $$"""{"filter":{{filter}},"facets":["kind","name"]}"""))["facets"];

        Assert.Equal((kinds, names), (Total(facets.GetProperty("kind"), "values"), Total(facets.GetProperty("name"), "values")));
    }

    [Fact]
    public async Task Every_value_of_every_type_finds_its_rows()
    {
        var fields = (await data.Server.GetAsync(TestServer.PathOf("kinds")))["fields"].EnumerateArray()
            .Select(field => $"{field.GetProperty("name")}");
        foreach (var (grid, field) in fields.Select(field => ("kinds", field)).Append(("goods", "doc.n")))
        {
            var facet = await OneAsync(grid, new { facets = new[] { field } });

            Assert.Equal(grid == "kinds" ? 4 : 5, Total(facet, "values"));
            foreach (var each in facet.GetProperty("values").EnumerateArray())
            {
                var found = await data.Server.FilterAsync(grid, field, "in", $"[{each.GetProperty("value").GetRawText()}]");
                Assert.True(each.GetProperty("count").GetInt64() == found.RowCount, $"{field}: {each} found {found}");
            }
        }
    }

    [Theory]
    [InlineData("goods", "price", "id > 0", "UTC", 4, "0 5 10 15 20")]
    [InlineData("goods", "id", "price = 7", "UTC", 20, "2 3")]
    [InlineData("events", "d", "id < 5", "UTC", 4, "0.01 0.02 0.03 0.04 0.05")]
    [InlineData("events", "at", "id < 20", "Europe/Paris", 3,
        "2024-10-25T22:00:00Z 2024-10-26T22:00:00Z 2024-10-27T23:00:00Z 2024-10-28T23:00:00Z")]
    [InlineData("events", "at", "id < 4", "Asia/Kolkata", 2, "2024-10-26T19:30:00Z 2024-10-26T20:30:00Z 2024-10-26T21:30:00Z")]
    [InlineData("events", "day", "id < 8", "Pacific/Apia", 2, "9999-11-01 9999-12-01 +010000-01-01")]
    public async Task Buckets_have_round_bounds(string grid, string field, string filter, string timeZone, int buckets, string expected)
    {
        var list = (await OneAsync(grid, new { filter, timeZone, facets = new[] { new { field, buckets } } })).GetProperty("buckets");

        Assert.Equal(
            expected, $"{list[0].GetProperty("from")} {string.Join(' ', list.EnumerateArray().Select(each => each.GetProperty("to")))}");
    }

    [Theory]
    [InlineData("kinds", "id > 0", "i:3 s:3 d:2 f:3 r:3 m:3 o:3 day:3 ts:3 tz:3")]
    [InlineData("kinds", "id = 1", "i:1 s:1 d:1 f:1 r:1 day:1 ts:1 tz:1")]
    [InlineData("kinds", "id = 2", "i:1 s:1 d:1 f:1 r:1 day:1 ts:1 tz:1")]
    [InlineData("kinds", "id = 4", "i:0 d:0 f:1 r:1 day:1 ts:1 tz:1")]
    [InlineData("events", "id > 0", "at:200 day:200 f:200 r:200 d:200")]
    [InlineData("events", "id < 9", "at:8 day:8 f:8")]
    public async Task Buckets_hold_every_finite_value_and_filter_to_their_counts(string grid, string filter, string totals)
    {
        foreach (var (field, total) in totals.Split(' ').Select(each => each.Split(':')).Select(parts => (parts[0], parts[1])))
        {
            var facet = await OneAsync(grid, new { filter, timeZone = "Europe/Paris", facets = new[] { new { field, buckets = 10 } } });

            Assert.Equal($"{field}:{total}", $"{field}:{Total(facet, "buckets")}");
            Assert.InRange(facet.GetProperty("buckets").GetArrayLength(), 0, 10);
            var within = (await data.Server.QueryAsync(grid, new { filter, limit = 200 })).Ids;
            foreach (var bucket in facet.GetProperty("buckets").EnumerateArray())
            {
                var found = await data.Server.QueryAsync(grid, new { filter = bucket.GetProperty("filter"), limit = 200 });
                Assert.True(bucket.GetProperty("count").GetInt32() == found.Ids.Intersect(within).Count(), $"{bucket} found {found}");
            }
        }
    }

    [Fact]
    public async Task The_extremes_leave_out_NaN_which_is_still_a_value()
    {
        var facet = await OneAsync("goods", """{"facets":[{"field":"price","buckets":0}]}""");

        Assert.Equal((1.5m, 19m), (facet.GetProperty("min").GetDecimal(), facet.GetProperty("max").GetDecimal()));
        Assert.Equal((0, 5), (Total(facet, "buckets"), Total(facet, "values")));
    }

    [Theory]
    [InlineData("{}", "facets", "at least one")]
    [InlineData("""{"facets":["secret"]}""", "facets[0]", "Unknown field")]
    [InlineData("""{"facets":[{"field":"note"}]}""", "facets[0].field", "not filterable")]
    [InlineData("""{"facets":["at"]}""", "facets[0]", "no values")]
    [InlineData("""{"facets":["doc"]}""", "facets[0]", "path")]
    [InlineData("""{"facets":["kind","Kind"]}""", "facets[1]", "once")]
    [InlineData("""{"facets":[{"field":"id","limt":1}]}""", "facets[0].limt", "'limit'")]
    [InlineData("""{"facets":[{"field":"id","buckets":201}]}""", "facets[0].buckets", "200")]
    [InlineData("""{"facets":[{"field":"id","search":{}}]}""", "facets[0].search", "single value")]
    [InlineData("""{"facets":["id"],"filter":{"field":"id","op":"eq","value":"x"}}""", "filter.value", "number")]
    public async Task A_wrong_request_is_refused(string body, string path, string words) =>
        (await PostAsync("goods", body)).AssertInvalid(path, words);

    [Theory]
    [InlineData("""{"facets":["id","kind","name","nothing"]}""", "'facets'")]
    [InlineData("""{"facets":["id",{"field":"kind","limit":10001}]}""", "'windowRows'")]
    public async Task Limits_come_first(string body, string limit) => (await PostAsync("goods", body)).AssertLimit(limit);

    [Fact]
    public async Task All_facets_come_from_one_snapshot()
    {
        await using var database = await TestDatabase.CreateBareAsync("""
            create table t (a int, b int);
            insert into t values (1, 1);
            create view gated as select a, b from t where (select pg_advisory_xact_lock_shared(1)::text = '');
            """);
        await using var server = await TestServer.StartAsync(database);
        await using var gate = await database.OpenAsync();
        await using var command = new Npgsql.NpgsqlCommand("select pg_advisory_lock(1)", gate);
        await command.ExecuteNonQueryAsync(TestContext.Current.CancellationToken);

        var reply = server.PostAsync(TestServer.PathOf("gated", "facets"), """{"facets":["a","b"]}""");
        await database.UntilAsync("exists (select from pg_stat_activity where datname = current_database() and wait_event = 'advisory')");
        await database.ExecuteAsync("insert into t values (2, 2)");
        await gate.CloseAsync();

        Assert.Equal([1, 1], (await reply)["facets"].EnumerateObject().Select(facet => Total(facet.Value, "values")));
    }

    private static int Total(JsonElement facet, string list) =>
        facet.GetProperty(list).EnumerateArray().Sum(each => each.GetProperty("count").GetInt32());

    private Task<Reply> PostAsync(string grid, object body) => data.Server.PostAsync(TestServer.PathOf(grid, "facets"), body);

    private async Task<JsonElement> OneAsync(string grid, object body) =>
        (await PostAsync(grid, body))["facets"].EnumerateObject().Single().Value;
}
