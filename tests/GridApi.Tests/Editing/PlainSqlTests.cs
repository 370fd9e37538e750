using GridApi.Tests.Harness;

namespace GridApi.Tests.Editing;

/// <summary>Values and batches that plain SQL stores.</summary>
[Collection(nameof(Ledger))]
public sealed class PlainSqlTests(Ledger ledger)
{
    private TestServer Server => ledger.Server;

    [Theory]
    [InlineData("filled")]
    [InlineData("over_filled")]
    public async Task Null_for_a_not_null_column_leaves_it_to_the_default_or_the_trigger(string grid)
    {
        var row = await Server.InsertAsync(grid, "{'id': null, 'state': null, 'slug': null, 'note': null}");
        var id = row["id"].GetInt32();

        Assert.Equal(("new", "made", null), (row["state"].GetString(), row["slug"].GetString(), row["note"].GetString()));
        Assert.Equal("made", (await Server.PatchAsync(grid, id, "{'slug': null}"))["slug"].GetString());
        (await Server.PatchAsync(grid, id, "{'state': null}")).AssertCells("state");
    }

    [Fact]
    public async Task Deferrable_constraints_wait_for_the_end_of_a_batch()
    {
        var swapped = await Server.ChangeAsync("ranks", """
            {'action': 'update', 'key': 1, 'values': {'rank': 2, 'during': '[2,3)', 'above': 3}},
            {'action': 'update', 'key': 2, 'values': {'rank': 1, 'during': '[1,2)'}},
            {'action': 'insert', 'values': {'id': 3}}
            """);
        var repeated = await Server.ChangeAsync(
            "ranks", "{'action': 'update', 'key': 3, 'values': {'rank': 1}}, {'action': 'update', 'key': 2, 'values': {'above': 1}}");

        Assert.Equal([1, 2, 3], swapped.Ids);
        repeated.AssertProblem(409, "conflict", "changes[0].values.rank");
        Assert.Equal([2, 1], await ledger.Database.ListAsync<int>("select rank from ranks where rank > 0 order by id"));
    }

    [Theory]
    [InlineData("areas", "Polygon", "[[[0, 0], [1, 0], [1, 1], [0, 0]]]", "MULTIPOLYGON(((0 0,1 0,1 1,0 0)))")]
    [InlineData("areas", "Polygon", "[]", "MULTIPOLYGON EMPTY")]
    [InlineData("spot", "Point", "[1, 2]", "POINT Z (1 2 0)")]
    [InlineData("spots", "Point", "[1, 2]", "MULTIPOINT Z ((1 2 0))")]
    [InlineData("lines", "LineString", "[[1, 2], [3, 4]]", "MULTILINESTRING((1 2,3 4))")]
    [InlineData("mixed", "Point", "[1, 2]", "GEOMETRYCOLLECTION(POINT(1 2))")]
    public async Task A_shape_is_promoted_to_its_columns_type(string field, string type, string coordinates, string stored)
    {
        var reply = await Server.PatchAsync("shapes", 1, $"{{'{field}': {{'type': '{type}', 'coordinates': {coordinates}}}}}");

        Assert.Equal(200, reply.Status);
        Assert.True(await ledger.Database.ScalarAsync<bool>($"select st_astext({field}) = st_astext('{stored}'::geometry) from shapes"));
    }

    [Theory]
    [InlineData("opens", "'09:00'", "'09:00:00+05:30'")]
    [InlineData("opens", "'9:00:01.5 pm'", "'21:00:01.5+05:30'")]
    [InlineData("opens", "'09:00-03'", "'09:00:00-03'")]
    [InlineData("opens", "'1943-06-01 09:00'", "'09:00:00+06:30'")]
    [InlineData("shifts", "['09:00', '10:00Z']", "['09:00:00+05:30', '10:00:00+00']")]
    public async Task A_time_without_an_offset_takes_that_of_the_time_zone(string field, string sent, string stored) => Json.AssertEqual(
        Writes.Quoted(stored),
        (await Server.PatchAsync("shapes", 1, $"{{'{field}': {sent}}}", "?dryRun=true&timeZone=Asia/Kolkata"))[field]);

    [Theory]
    [InlineData("opens", "eq", "'09:00'")]
    [InlineData("opens", "in", "['09:00', '11:00']")]
    [InlineData("shifts", "hasAny", "['09:00']")]
    public async Task A_filter_reads_a_time_without_an_offset_in_the_time_zone(string field, string op, string value)
    {
        var filter = $"'filter': {{'field': '{field}', 'op': '{op}', 'value': {value}}}";

        Assert.Equal([1], (await Server.QueryAsync("hours", Writes.Quoted($"{{{filter}, 'timeZone': 'Asia/Kolkata'}}"))).Ids);
        Assert.Equal([2], (await Server.QueryAsync("hours", Writes.Quoted($"{{{filter}}}"))).Ids);
    }

    [Theory]
    [InlineData("qty", 0, "The rule 'qty_positive' does not allow this value.")]
    [InlineData("share", 101, "The rule 'at_most_100' does not allow this value.")]
    [InlineData("price", 1, "A rule of the table does not allow this value.")]
    [InlineData("qty", 50, "A rule of the table does not allow this value.")]
    public async Task A_failed_check_is_named_unless_that_tells_of_a_hidden_column(string field, int value, string message)
    {
        var reply = await Server.PatchAsync("checked", 1, $"{{'{field}': {value}}}");

        reply.AssertCells(field);
        Assert.Equal(message, reply.Body.GetProperty("errors").GetProperty(field)[0].GetString());
    }

    [Fact]
    public async Task An_edit_is_saved_after_the_database_closed_the_idle_connections()
    {
        await using var database = await TestDatabase.CreateBareAsync("create table t (id int primary key)");
        await using var server = await TestServer.StartAsync(
            database.ConnectionString + ";Options=-c idle_session_timeout=500", Writes.Quoted("{'grids': {'t': {'editable': true}}}"));
        await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => server.QueryAsync("t")));
        await database.UntilAsync(
            "not exists (select from pg_stat_activity where datname = current_database() and application_name = 'gridapi')");

        Assert.Equal(201, (await server.InsertAsync("t", "{'id': 1}")).Status);
        Assert.Equal([1], await database.ListAsync<int>("table t"));
    }
}
