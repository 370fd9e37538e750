using GridApi.Postgres.Tracking;
using GridApi.Tests.Conformance;
using GridApi.Tests.Editing;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Pooling;

public sealed class PgBouncerTests(PooledPeople pooled) : IClassFixture<PooledPeople>
{
    private TestServer Server => pooled.Server;

    [Theory]
    [InlineData("mui")]
    [InlineData("ag-grid")]
    [InlineData("react-bootstrap")]
    [InlineData("area")]
    public async Task The_corpus_passes(string dialect)
    {
        Assert.NotEmpty(Corpus.In(dialect));
        await Parallel.ForEachAsync(Corpus.In(dialect), new ParallelOptions { MaxDegreeOfParallelism = 4 }, async (recorded, _) =>
        {
            var query = new { recorded.Filter, recorded.TimeZone, recorded.SearchFields, limit = ServedPeople.RowCount };
            recorded.AssertMatches((await Server.QueryAsync("people", query)).Ids);
        });
    }

    [Fact]
    public async Task Edits_are_stored_whole_or_not_at_all()
    {
        var version = (await Server.InsertAsync("items", new { id = 9001, name = "new" })).Version();
        Assert.Equal(200, (await Server.PatchAsync("items", 9001, new { name = "changed", _version = version })).Status);
        (await Server.PatchAsync("items", 9001, new { name = "late", _version = version })).AssertProblem(409, "conflict");
        Assert.Equal(200, (await Server.PatchAsync("items", 9001, new { name = "dry" }, "?dryRun=true")).Status);
        Assert.Equal("changed", await pooled.Database.ScalarAsync<string>("select name from items where id = 9001"));
        Assert.Equal(204, (await Server.DeleteAsync("items", 9001)).Status);
    }

    [Fact]
    public async Task A_saved_filter_is_stored_and_used()
    {
        var saved = await Server.PostAsync(TestServer.PathOf("items", "filters"), new { name = "Few", filter = "id < 3" });
        Assert.Equal([1, 2], (await Server.FilterAsync("items", new { saved = saved["id"] })).Ids);
    }

    [Fact]
    public async Task A_jump_uses_bookmarks()
    {
        var reply = await Server.QueryAsync("items", new { start = 2500, limit = 1, count = "none" });
        Assert.Equal((2501, "bookmarks"), (reply.Ids[0], reply.Strategy));
    }

    [Fact]
    public async Task An_export_has_every_row()
    {
        var reply = await Server.PostAsync(TestServer.PathOf("items", "export"), new { format = "ndjson" });
        var ids = reply.Text.TrimEnd().Split('\n').Select(row => Json.Parse(row).GetProperty("id").GetInt32());
        Assert.Equal(Enumerable.Range(1, 5000), ids);
    }

    [Fact]
    public async Task A_hot_statement_is_not_prepared()
    {
        for (var id = 1; id <= 50; id++)
            Assert.Equal([id], (await Server.QueryAsync("items", new { filter = $"id = {id}", count = "none" })).Ids);
        Assert.Equal(0, await pooled.Pooler.CountPreparedAsync());
    }

    [Fact]
    public async Task Twenty_time_zones_at_once_each_get_their_own_day()
    {
        var replies = await Task.WhenAll(Enumerable.Range(-10, 20).Select(async hours => (hours, await Server.QueryAsync("items", new
        {
            filter = new { field = "at", op = "eq", value = "2024-03-10" },
            timeZone = FormattableString.Invariant($"Etc/GMT{hours:+0;-0}"),
            limit = 1,
        }))));

        // Etc/GMT+1 is an hour behind UTC, and row N is N minutes past the day before.
        Assert.All(replies, each => Assert.Equal(((24 + each.hours) * 60, 1440), (each.Item2.Ids[0], each.Item2.RowCount)));
    }

    [Fact]
    public async Task Events_ask_for_a_direct_connection() =>
        (await Server.GetAsync(TestServer.PathOf("items", "events"))).AssertProblem(503, "database_unavailable", null, "events.connection");

    [Fact]
    public async Task Events_of_a_tracked_table_need_no_direct_connection()
    {
        var log = new ChangeLogScript("public", "items");
        await pooled.Database.ExecuteAsync(log.Install(["id"], reader: null));
        try
        {
            using var events = await EventReader.OpenAsync(Server, "items");
            await pooled.Database.ExecuteAsync("update items set name = name where id = 1");
            await events.ExpectAsync("update [1]");
        }
        finally
        {
            await pooled.Database.ExecuteAsync(log.Remove());
        }
    }
}
