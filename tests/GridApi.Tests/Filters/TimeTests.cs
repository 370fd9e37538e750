using GridApi.Tests.Harness;

namespace GridApi.Tests.Filters;

public sealed class TimeTests(TimeTests.Data data) : IClassFixture<TimeTests.Data>
{
    private const string Berlin = "Europe/Berlin";

    [Theory]
    [InlineData(null, "at", "eq", "\"2024-03-10T12:00:00Z\"", 1)]
    [InlineData(Berlin, "at", "eq", "\"2024-03-10T14:00:00+02:00\"", 1)]
    [InlineData(Berlin, "at", "eq", "\"2024-03-10T13:00\"", 1)]
    [InlineData(null, "at", "eq", "\"2024-03-10 12:00:00\"", 1)]
    [InlineData(null, "at", "eq", "\"2024-03-30T22:59:59.999999Z\"", 2)]
    [InlineData(null, "at", "eq", "\"2024-03-31\"", 4, 5)]
    [InlineData(Berlin, "at", "eq", "\"2024-03-31\"", 3, 4)]
    [InlineData(Berlin, "at", "ne", "\"2024-03-31\"", 1, 2, 5, 6)]
    [InlineData(Berlin, "at", "lt", "\"2024-03-31\"", 1, 2)]
    [InlineData(Berlin, "at", "le", "\"2024-03-31\"", 1, 2, 3, 4)]
    [InlineData(Berlin, "at", "gt", "\"2024-03-31\"", 5)]
    [InlineData(Berlin, "at", "ge", "\"2024-03-31\"", 3, 4, 5)]
    [InlineData(Berlin, "at", "between", """["2024-03-30","2024-03-31"]""", 2, 3, 4)]
    [InlineData(Berlin, "at", "notBetween", """["2024-03-30T23:00:00Z","2024-03-31"]""", 1, 2, 5, 6)]
    [InlineData(Berlin, "at", "in", """["2024-03-31","2024-03-10T12:00:00Z",null]""", 1, 3, 4, 6)]
    [InlineData(Berlin, "at", "notIn", """["2024-03-31","2024-04-01"]""", 1, 2, 6)]
    [InlineData(Berlin, "at", "between", """["0001-01-01","9999-12-31"]""", 1, 2, 3, 4, 5)]
    [InlineData(null, "at", "lt", "\"infinity\"", 1, 2, 3, 4, 5)]
    [InlineData(Berlin, "wall", "eq", "\"2024-03-31\"", 4, 5)]
    [InlineData(Berlin, "wall", "eq", "\"2024-03-10T12:00:00\"", 1)]
    [InlineData(null, "wall", "eq", "\"2024-03-10T14:00:00+02:00\"", 1)]
    [InlineData("Pacific/Kiritimati", "day", "eq", "\"2024-03-31\"", 4, 5)]
    [InlineData("Pacific/Pago_Pago", "day", "eq", "\"2024-03-31\"", 4, 5)]
    [InlineData(null, "at", "eq", """{"field":"wall"}""", 1, 2, 3, 4, 5)]
    [InlineData(Berlin, "at", "gt", """{"field":"wall"}""", 1, 2, 3, 4, 5)]
    [InlineData(Berlin, "at", "eq", """{"field":"day"}""", 1, 2, 4)]
    public async Task A_time_is_read_in_the_request_s_zone(string? timeZone, string field, string op, string value, params int[] ids) =>
        Assert.Equal(
            ids, (await data.Server.QueryAsync("events", new { timeZone, filter = new { field, op, value = Json.Parse(value) } })).Ids);

    [Theory]
    [InlineData("America/Sao_Paulo", "2018-11-04", 2)]
    [InlineData("America/Sao_Paulo", "2018-11-03", 1)]
    [InlineData("America/Havana", "2023-11-05", 3, 4)]
    [InlineData("Pacific/Apia", "2011-12-30")]
    [InlineData("Pacific/Apia", "2011-12-31", 5)]
    public async Task A_day_may_lack_its_midnight_or_have_two(string timeZone, string value, params int[] ids) =>
        Assert.Equal(ids, (await data.Server.QueryAsync("shifts", new { timeZone, filter = new { field = "at", op = "eq", value } })).Ids);

    [Fact]
    public async Task Replies_ignore_the_zone_and_the_database_s_styles()
    {
        var reply = await data.Server.QueryAsync("events", new { timeZone = Berlin, start = 1, end = 2 });

        Json.AssertEqual(
            """[{"id":2,"at":"2024-03-30T22:59:59.999999Z","wall":"2024-03-30T22:59:59.999999","day":"2024-03-30"}]""", reply["rows"]);
        Assert.Equal([6, 1, 2, 3, 4, 5], (await data.Server.WalkAsync("events", new { sort = new[] { "day", "wall", "at" } }, 1)).Ids);
    }

    [Fact]
    public Task Parallel_requests_keep_their_own_zones() => Task.WhenAll(Enumerable.Range(0, 20).Select(async n =>
    {
        var query = new { timeZone = n % 2 == 0 ? Berlin : null, filter = new { field = "at", op = "eq", value = "2024-03-31" } };
        Assert.Equal(n % 2 == 0 ? [3, 4] : [4, 5], (await data.Server.QueryAsync("events", query)).Ids);
    }));

    public sealed class Data() : ServedDatabase("""
        create table events (id int primary key, at timestamptz, wall timestamp, day date);
        insert into events values (1, '2024-03-10 12:00Z'), (2, '2024-03-30 22:59:59.999999Z'), (3, '2024-03-30 23:00Z'),
            (4, '2024-03-31 21:59:59.999999Z'), (5, '2024-03-31 22:00Z'), (6, null);
        update events set wall = at at time zone 'UTC', day = at at time zone 'UTC';
        create table shifts (id int primary key, at timestamptz);
        insert into shifts values (1, '2018-11-04 02:59Z'), (2, '2018-11-04 03:00Z'), (3, '2023-11-05 04:30Z'), (4, '2023-11-05 05:30Z'),
            (5, '2011-12-30 10:00Z');
        do $$ begin
            execute format('alter database %I set timezone = ''Asia/Kathmandu''', current_database());
            execute format('alter database %I set datestyle = ''SQL, DMY''', current_database());
        end $$;
        """);
}
