using GridApi.Tests.Harness;

namespace GridApi.Tests.Editing;

[Collection(nameof(Office))]
public sealed class RaceTests(Office office)
{
    private const string IsWaiting =
        "exists (select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock')";

    [Theory]
    [InlineData("staff")]
    [InlineData("adults")]
    public async Task Racing_edits_over_two_instances_lose_none(string grid)
    {
        const int Writers = 6, EditsEach = 8;
        await using var second = await TestServer.StartAsync(office.Database, Office.Settings);
        var id = await office.HireAsync("'age': 20");

        await Task.WhenAll(Enumerable.Range(0, Writers).Select(async writer =>
        {
            var server = writer % 2 == 0 ? office.Server : second;
            for (var saved = 0; saved < EditsEach;)
            {
                var row = await server.RowAsync(grid, id);
                var reply = await server.PatchAsync(grid, id, new { age = row["age"].GetInt32() + 1, _version = row.Version() });
                Assert.True(reply.Status is 200 or 409, reply.ToString());
                saved += reply.Status == 200 ? 1 : 0;
            }
        }));

        Assert.Equal(20 + (Writers * EditsEach), (await second.RowAsync(grid, id))["age"].GetInt32());
    }

    [Fact]
    public async Task Batches_in_opposite_orders_do_not_deadlock()
    {
        int[] ids = [await office.HireAsync(), await office.HireAsync(), await office.HireAsync()];

        var replies = await Task.WhenAll(Enumerable.Range(0, 16).Select(turn =>
            office.Server.ChangeAsync("staff", Ages(turn % 2 == 0 ? ids : Enumerable.Reverse(ids), 20 + turn))));

        Assert.All(replies, reply => Assert.Equal(3, reply.Rows.Length));
        Assert.Single(await office.Database.ListAsync<int>("select distinct age from staff where id = any($1)", ids));
    }

    [Fact]
    public async Task A_timeout_or_a_hang_up_halfway_through_a_batch_leaves_nothing_and_no_lock()
    {
        const string Batch =
            """{"changes":[{"action":"insert","values":{"id":20,"name":"a"}},{"action":"insert","values":{"id":21,"name":"b"}}]}""";
        await using var hasty = await TestServer.StartAsync(
            office.Database, Writes.Quoted("{'grids': {'teams': {'editable': true, 'limits': {'timeoutSeconds': 0.5}}}}"));
        await using var blocker = await office.Database.OpenAsync();
        await using var hold = new Npgsql.NpgsqlCommand("begin; insert into teams values (21, 'held')", blocker);
        await hold.ExecuteNonQueryAsync();

        (await hasty.PostAsync(TestServer.PathOf("teams", "changes"), Batch)).AssertProblem(504, "timeout");
        using var hangUp = new CancellationTokenSource();
        using var body = new StringContent(Batch, null, "application/json");
        var waiting = office.Server.Http.PostAsync(TestServer.PathOf("teams", "changes"), body, hangUp.Token);
        await office.Database.UntilAsync(IsWaiting);
        await hangUp.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
        await office.Database.UntilAsync($"not {IsWaiting}");

        Assert.Equal(201, (await office.Server.InsertAsync("teams", "{'id': 20, 'name': 'a'}")).Status);
    }

    private static string Ages(IEnumerable<int> ids, int age) =>
        string.Join(',', ids.Select(id => $"{{'action': 'update', 'key': {id}, 'values': {{'age': {age}}}}}"));
}
