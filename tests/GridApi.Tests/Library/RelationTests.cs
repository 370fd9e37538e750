using GridApi.Core.Errors;
using GridApi.EntityFrameworkCore;
using GridApi.Tests.Editing;
using GridApi.Tests.Extending;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Library;

public sealed class RelationTests(ServedBlog blog) : IClassFixture<ServedBlog>
{
    private static readonly Dictionary<string, Action<GridApiBuilder<BlogContext>>> Faults = new()
    {
        ["field 'n': Topics is no relation"] = api => api.Grid<Post>("a", grid => grid.Rollup("n", it => it.Topics, "count")),
        ["Did you mean 'count'"] = api => api.Grid<Post>("a", grid => grid.Rollup("n", it => it.Votes, "cuont")),
        ["'sum' needs a member"] = api => api.Grid<Post>("a", grid => grid.Rollup("n", it => it.Votes, "sum")),
        ["'max' needs a member"] = api => api.Grid<Post>("a", grid => grid.Rollup("n", it => it.Remarks, "max", it => it.Sender)),
        ["rollup's name"] = api =>
            api.Grid<Post>("a", grid => grid.Rollup("n", it => it.Votes, "count").Rollup("n", it => it.Votes, "count")),
        ["items of Votes have this name"] = api => api.Grid<Post>("a").Grid<Topic>("a.votes"),
        ["StaleSeconds"] = api => api.Grid<Post>("a", grid => grid.StaleSeconds(-1)),
    };

    public static TheoryData<string> FaultWords => [.. Faults.Keys];

    [Theory]
    [InlineData("posts", "topics", null, "1", "3")]
    [InlineData("posts", "topics", "name = 'cats'", "1", "")]
    [InlineData("posts", "topics", "name = 'theirs'", "", "3")]
    [InlineData("posts", "topics", "postCount > 1", "", "")]
    [InlineData("posts", "pinned", null, "1", "")]
    [InlineData("topics", "posts", "weight > 10", "1 2", "3")]
    [InlineData("posts", "remarks", "stars >= 1", "1", "3")]
    [InlineData("posts", "remarks", "stars = 5 AND text = 'dull'", "", "")]
    [InlineData("posts", "drafts", "stage = 'Paid' AND text != 'first'", "", "3")]
    [InlineData("posts", "votes", "points = 3", "1", "")]
    [InlineData("posts", "cover.pictures", "file = 'cat.png'", "1", "")]
    public async Task Any_and_none_hold_each_tenants_filters(string grid, string field, string? value, string ofA, string ofB)
    {
        foreach (var (tenant, all, expected) in new[] { ("a", "1 2", ofA), ("b", "3", ofB) })
        {
            var caller = blog.Server.WithToken($"{tenant}:x:boss");
            var inner = value is null ? (object?)null : GridFilter.Parse(value);
            var any = await caller.FilterAsync(grid, new { field, op = "any", value = inner });
            var none = await caller.FilterAsync(grid, new { field, op = "none", value = inner });
            Assert.Equal((expected, all), (string.Join(' ', any.Ids), string.Join(' ', any.Ids.Concat(none.Ids).Order())));
        }
    }

    [Fact]
    public async Task Rollups_are_read_sorted_totalled_and_returned_by_an_edit()
    {
        static string Cells(Reply reply) => string.Join(", ", reply.Rows.Select(row =>
            $"{row.GetProperty("id")}: {row.GetProperty("weight")} {row.GetProperty("pins")} {row.GetProperty("stars")}"));

        Assert.Equal("2:  0 , 1: 11 1 3", Cells(await blog.Ann.QueryAsync("posts", new { sort = "weight" })));
        Assert.Equal("3: 100 0 0", Cells(await blog.Server.WithToken("b:x:boss").QueryAsync("posts")));
        var totals = await blog.Ann.AskAsync("topics", "query", "{'aggregates': [{'field': 'postCount', 'fn': 'sum', 'as': 'n'}]}");
        Json.AssertEqual("""{"n": 2}""", totals["totals"]);
        Assert.Equal(11, (await blog.Ann.PatchAsync("posts", 1, "{'title': 'new'}", "?dryRun=true"))["weight"].GetInt32());
        (await blog.Ann.PatchAsync("posts", 1, "{'weight': 1}")).AssertCells("weight");
        (await blog.Ann.QueryAsync("posts", new { sort = "pins" })).AssertInvalid(null, "not sortable");
    }

    [Fact]
    public async Task A_collections_items_are_a_grid_under_their_owners_filters_and_policies()
    {
        var remarks = await blog.Ann.AskAsync("posts.remarks", "query", "{'sort': 'stars', 'fields': ['text', 'owner.id']}");
        Json.AssertEqual("""[{"text": "dull", "owner.id": 1}, {"text": "good", "owner.id": 1}]""", remarks["rows"]);
        Json.AssertEqual("""[{"text": "first", "stage": "Paid"}]""", (await blog.Ann.QueryAsync("posts.drafts"))["rows"]);
        Assert.Equal(2, (await blog.Ann.AskAsync("posts.remarks", "query", "{'groupBy': 'stars'}")).Rows.Length);
        var second = await blog.Ann.AskAsync("posts.remarks", "query", "{'start': 1, 'limit': 1, 'count': 'exact'}");
        Assert.Equal((1, 2), (second.Rows.Length, second.RowCount));
        (await blog.Ann.FilterAsync("posts.remarks", "sender", "eq", "\"x\"")).AssertInvalid();

        var guest = blog.Server.WithToken("a:x:guest");
        Assert.Equal(403, (await guest.QueryAsync("posts.drafts")).Status);
        (await guest.FilterAsync("posts", "drafts", "any")).AssertInvalid();
        Assert.False((await guest.QueryAsync("posts")).Rows[0].TryGetProperty("weight", out _));
        Json.AssertEqual(
            """{"name": "topics", "grid": "topics", "many": true, "on": null}""",
            (await guest.GetAsync(TestServer.PathOf("posts")))["relations"][0]);
    }

    [Fact]
    public async Task What_is_hidden_or_guarded_gives_no_relation()
    {
        await using var server = await blog.StartAsync(api => api
            .Grid<Post>("posts", grid => grid.RequireAuthorization("staff")
                .Field(it => it.Cover, field => field.Hidden()).Field(it => it.Topics, field => field.Hidden()))
            .Grid<Topic>("topics")
            .Grid<Pin>("pins", grid => grid.RequireAuthorization("boss").Key()));
        async Task<string> RelationsAsync(string role) => string.Join(
            ' ',
            (await server.WithToken($"a:x:{role}").GetAsync(TestServer.PathOf("posts")))["relations"].EnumerateArray()
                .Select(relation => relation.GetProperty("name")));

        Assert.Equal("pinned remarks drafts votes", await RelationsAsync("boss"));
        Assert.Equal("remarks drafts votes", await RelationsAsync("staff"));
        Assert.Equal(403, (await server.WithToken("a:x:guest").QueryAsync("posts.remarks")).Status);
    }

    [Fact]
    public async Task A_change_behind_a_many_to_many_rollup_is_heard()
    {
        using var events = await EventReader.OpenAsync(blog.Server, "posts", "a:ann:boss");
        Assert.Equal(200, (await blog.Ann.PatchAsync("topics", 2, "{'name': 'hounds'}")).Status);
        await events.ExpectAsync("update");
    }

    [Theory]
    [MemberData(nameof(FaultWords))]
    public async Task A_wrong_rollup_or_name_stops_the_start(string words) => Assert.Contains(
        words, (await Assert.ThrowsAsync<SetupException>(() => blog.StartAsync(Faults[words]))).Message, StringComparison.Ordinal);
}
