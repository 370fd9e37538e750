using GridApi.Tests.Editing;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Faults;

public sealed class SchemaChangeTests
{
    private const string Items = "create table items (id int primary key, name text, n int); insert into items values (1, 'a', 5);";

    [Fact]
    public async Task What_is_added_or_dropped_shows_in_the_request_that_meets_it()
    {
        await using var database = await TestDatabase.CreateBareAsync(Items);
        await using var server = await TestServer.StartAsync(database);

        await database.ExecuteAsync("alter table items add size int default 7");
        Assert.Equal([1], (await server.FilterAsync("items", "size", "eq", "7")).Ids);
        await database.ExecuteAsync("alter table items drop name");
        Json.AssertEqual("""[{"id":1,"n":5,"size":7}]""", (await server.QueryAsync("items"))["rows"]);
        await database.ExecuteAsync("create table others as select 2 as id");
        Assert.Equal([2], (await server.QueryAsync("others")).Ids);
        await database.ExecuteAsync("drop table others");
        (await server.QueryAsync("others")).AssertProblem(404, "not_found");
    }

    [Fact]
    public async Task A_change_that_no_request_meets_is_found_too()
    {
        await using var database = await TestDatabase.CreateBareAsync(Items);
        await using var server = await TestServer.StartAsync(database);

        await database.ExecuteAsync("alter table items add size int");

        await Eventually.TrueAsync(async () => (await server.QueryAsync("items")).Rows[0].TryGetProperty("size", out _));
    }

    [Fact]
    public async Task A_retyped_column_is_never_misread()
    {
        (string Type, string Value, string Shown)[] steps =
        [
            ("int4", "5", "5"), ("float4", "1.5", "1.5"), ("date", "'2024-05-01'", "\"2024-05-01\""), ("text", "'abcd'", "\"abcd\""),
            ("int8", "9", "9"), ("timestamp", "'2024-05-01'", "\"2024-05-01T00:00:00\""),
            ("timestamptz", "'2024-05-01Z'", "\"2024-05-01T00:00:00Z\""), ("numeric", "2.5", "2.5"), ("json", "'[1]'", "[1]"),
            ("jsonb", "'[2]'", "[2]"), ("int4[]", "'{1}'", "[1]"), ("float4[]", "'{1.5}'", "[1.5]"), ("whole[]", "'{3}'", "[3]"),
            ("part[]", "'{3.5}'", "[3.5]"), ("daterange", "'[2024-05-01,)'", "\"[2024-05-01,)\""),
            ("tsrange", "'[2024-05-01,)'", """ "[\"2024-05-01 00:00:00\",)" """),
            ("geometry(Point, 4326)", "'POINT(1 2)'", """{"type":"Point","coordinates":[1,2]}"""),
            ("geometry(Point, 3857)", "'POINT(0 0)'", """{"type":"Point","coordinates":[0,0]}"""),
        ];
        await using var database = await TestDatabase.CreateAsync(Items + "create domain whole as int4; create domain part as float4");
        await using var server = await TestServer.StartAsync(database);

        foreach (var (type, value, shown) in steps)
        {
            await database.ExecuteAsync($"alter table items alter n type {type} using {value}");
            Json.AssertEqual(shown, Assert.Single((await server.QueryAsync("items")).Column("n")));
        }
    }

    [Theory]
    [InlineData("export", """{"format":"csv"}""")]
    [InlineData("facets", """{"facets":[{"field":"n"}]}""")]
    [InlineData("query", """{"groupBy":["n"]}""")]
    [InlineData("query", """{"groupBy":["name"],"aggregates":[{"field":"n","fn":"sum"}]}""")]
    [InlineData("changes", """{"changes":[{"action":"update","key":1,"values":{"name":"b"}}]}""")]
    public async Task Every_route_follows_a_retyped_column(string route, string body)
    {
        await using var database = await TestDatabase.CreateBareAsync(Items);
        await using var server = await TestServer.StartAsync(database, """{"grids": {"items": {"editable": true}}}""");

        await database.ExecuteAsync("alter table items alter n type float4 using 1.25");

        var reply = await server.PostAsync(TestServer.PathOf("items", route), body);
        Assert.Equal(200, reply.Status);
        Assert.Contains("1.25", reply.Text);
    }

    [Fact]
    public async Task Prepared_statements_and_kept_counts_end_with_the_change()
    {
        await using var database = await TestDatabase.CreateBareAsync(Items + "insert into items values (2), (3)");
        await using var server = await TestServer.StartAsync(database, """{"grids": {"items": {"staleSeconds": 3600}}}""");
        Task<Reply[]> ReadAsync() => Task.WhenAll(Enumerable.Range(0, 60).Select(_ => server.QueryAsync("items", new { limit = 1 })));
        Assert.All(await ReadAsync(), reply => Assert.Equal(3, reply.RowCount));

        await database.ExecuteAsync("delete from items where id = 3; alter table items alter n type text");

        Assert.All(await ReadAsync(), reply => Assert.Equal((2, "5"), (reply.RowCount, reply.Column("n")[0].GetString())));
    }

    [Fact]
    public async Task A_grid_whose_settings_no_longer_fit_is_closed_alone()
    {
        await using var database = await TestDatabase.CreateBareAsync(Items + "create table others as select 2 as id");
        await using var server = await TestServer.StartAsync(
            database, """{"grids": {"items": {"fields": {"name": {"hidden": true}}}, "others": {}}}""");

        await database.ExecuteAsync("alter table items rename name to secret");

        var rejected = await server.FilterAsync("items", "secret", "eq", "\"a\"");
        rejected.AssertProblem(503, "database_unavailable", null, "no longer fit");
        Assert.DoesNotContain("secret", rejected.Text);
        Assert.Equal([2], (await server.QueryAsync("others")).Ids);
        Assert.Equal(200, (await server.GetAsync("/health/ready")).Status);
        await database.ExecuteAsync("alter table items rename secret to name");
        Json.AssertEqual("""[{"id":1,"n":5}]""", (await server.QueryAsync("items"))["rows"]);
    }

    [Fact]
    public async Task An_edit_and_an_open_stream_follow_a_change()
    {
        await using var database = await TestDatabase.CreateBareAsync(Items);
        await using var server = await TestServer.StartAsync(database, """{"grids": {"items": {"editable": true}}}""");
        using var events = await EventReader.OpenAsync(server, "items");

        await database.ExecuteAsync("alter table items drop n, alter id type text");

        Assert.Equal(201, (await server.InsertAsync("items", new { id = "x" })).Status);
        await events.ExpectAsync("insert [\"x\"]");
        Assert.Equal(2, (await server.QueryAsync("items")).RowCount);
    }
}
