using System.Net;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Editing;

[Collection(nameof(Office))]
public sealed class EditRouteTests(Office office)
{
    private TestServer Server => office.Server;

    [Fact]
    public async Task A_row_is_inserted_changed_and_deleted_and_each_reply_is_the_row_as_stored()
    {
        var inserted = await Server.InsertAsync("staff", "{'id': null, 'Name': 'Ann', 'age': '30', 'teamId': 1}");
        var id = inserted["id"].GetInt32();
        Assert.Equal(
            (201, "new", 60, "sales"),
            (inserted.Status, inserted["state"].GetString(), inserted["twice"].GetInt32(), inserted["team"].GetString()));
        Assert.Equal(inserted.Text, (await Server.RowAsync("staff", id)).Text);

        var changed = await Server.PatchAsync("staff", id, "{'email': 'Ann@Example.org', 'age': null}");
        Assert.Equal("ann@example.org", changed["email"].GetString());
        Assert.NotEqual(inserted.Version(), changed.Version());
        Assert.Equal(changed.Text, (await Server.RowAsync("staff", id)).Text);

        Assert.Equal(204, (await Server.DeleteAsync("staff", id)).Status);
        (await Server.DeleteAsync("staff", id)).AssertProblem(404, "not_found");
        (await Server.PatchAsync("staff", id, "{}")).AssertProblem(404, "not_found");
    }

    [Fact]
    public async Task Every_route_for_leaf_rows_gives_the_version_and_a_read_only_grid_has_none()
    {
        var version = (await Server.RowAsync("teams", 1)).Version();
        Assert.Equal(version, (await Server.QueryAsync("teams", """{"fields": ["name"]}""")).Column("_version")[0].GetString());
        foreach (var route in new[] { "mui", "ag-grid" })
            Assert.Contains($"\"_version\":\"{version}\"", (await Server.PostAsync(TestServer.PathOf("teams", route), "{}")).Text);
        Assert.DoesNotContain("_version", (await Server.QueryAsync("teams", """{"groupBy": ["name"]}""")).Text);
        Assert.DoesNotContain("_version", (await Server.QueryAsync("fixed")).Text);
        (await Server.PatchAsync("fixed", 1, "{'name': 'x'}")).AssertProblem(403, "forbidden", null, "read-only");
    }

    [Theory]
    [InlineData("staff")]
    [InlineData("adults")]
    public async Task The_second_of_two_edits_from_one_version_is_a_conflict(string grid)
    {
        var id = await office.HireAsync("'age': 30");
        var version = (await Server.RowAsync(grid, id)).Version();
        var first = await Server.PatchAsync(grid, id, new { name = "Bea", _version = version });

        var second = await Server.PatchAsync(grid, id, new { age = 40, _version = version });

        second.AssertProblem(409, "conflict", "_version");
        Json.AssertEqual(first.Text, second.Body.GetProperty("current"));
        Assert.Equal(HttpStatusCode.Conflict, await DeleteIfAsync($"\"{version}\""));
        Assert.Equal(HttpStatusCode.NoContent, await DeleteIfAsync($"\"x\", W/\"{first.Version()}\""));

        async Task<HttpStatusCode> DeleteIfAsync(string tags)
        {
            using var request = new HttpRequestMessage(HttpMethod.Delete, TestServer.PathOf(grid, $"rows/{id}"));
            request.Headers.TryAddWithoutValidation("If-Match", tags);
            using var response = await Server.Http.SendAsync(request);
            return response.StatusCode;
        }
    }

    [Fact]
    public async Task A_views_version_ignores_hidden_columns_and_the_session_and_a_row_may_not_leave_it()
    {
        var id = await office.HireAsync("'age': 30, 'seen': '2024-05-01T10:00:00Z'");
        var version = (await Server.RowAsync("adults", id)).Version();
        await office.Database.ExecuteAsync($"update staff set salary = 99 where id = {id}");
        await using var other = await TestServer.StartAsync(office.Database.ConnectionString + ";Timezone=Asia/Tokyo", Office.Settings);

        Assert.Equal(version, (await other.RowAsync("adults", id)).Version());
        Assert.Equal(18, (await Server.PatchAsync("adults", id, "{'age': 17}", "?dryRun=true"))["next"].GetInt32());
        (await Server.PatchAsync("adults", id, "{'next': 17}")).AssertCells("next");
        Assert.Equal(version, (await Server.RowAsync("adults", id)).Version());
    }

    [Fact]
    public async Task A_whole_row_sent_back_writes_only_what_differs()
    {
        var id = await office.HireAsync("'age': 30, 'bonus': 1.5");
        await office.Database.ExecuteAsync($"update staff set name = 'Far too long' where id = {id}");
        var row = await Server.RowAsync("staff", id);

        Assert.Equal(row.Text, (await Server.PatchAsync("staff", id, row.Body)).Text);
        Assert.Equal(31, (await Server.PatchAsync("staff", id, Json.Merge(row.Text, new { age = 31, bonus = "1.500" })))["age"].GetInt32());
    }

    [Fact]
    public async Task A_dry_run_checks_everything_and_stores_nothing()
    {
        var id = await office.HireAsync();
        var before = (await Server.QueryAsync("staff")).Text;

        var tried = await Server.PatchAsync("staff", id, "{'age': 20}", "?dryRun=true");
        Assert.Equal((40, (await Server.RowAsync("staff", id)).Version()), (tried["twice"].GetInt32(), tried.Version()));
        Assert.Equal(201, (await Server.InsertAsync("staff", "{'name': 'Bea'}", "?dryRun")).Status);
        Assert.Equal(204, (await Server.DeleteAsync("staff", id, "?dryRun=true")).Status);
        (await Server.PatchAsync("staff", id, "{'boss': -1}", "?dryRun=true")).AssertCells("boss");
        (await Server.DeleteAsync("staff", id, "?dry_run=true")).AssertInvalid("dry_run", "dryRun");
        Assert.Equal(before, (await Server.QueryAsync("staff")).Text);
    }

    [Fact]
    public async Task A_composite_key_finds_one_row_and_needs_every_part()
    {
        await office.Database.ExecuteAsync("insert into pairs values (1, 'x'), (1, 'y/z')");

        Assert.Equal("w", (await Server.PatchAsync("pairs", """[1,"y/z"]""", "{'n': 5, 'b': 'w'}"))["b"].GetString());
        foreach (var key in new[] { "[1]", "[1,null]", "1" })
            (await Server.PatchAsync("pairs", key, "{'n': 9}")).AssertInvalid("key");
        (await Server.PatchAsync("pairs", """[1,"x"]""", "{'a': 2}")).AssertCells("a");
        Assert.Equal(["w5", "x0"], await office.Database.ListAsync<string>("select b || n from pairs where a = 1 order by 1"));
    }

    [Fact]
    public async Task A_key_that_repeats_changes_nothing()
    {
        (await Server.PatchAsync("loose", 1, "{'v': 9}")).AssertProblem(409, "conflict", null, "Several");
        (await Server.DeleteAsync("loose", 1)).AssertProblem(409, "conflict");
        (await Server.InsertAsync("loose", "{'k': 1}")).AssertProblem(409, "conflict");
        (await Server.InsertAsync("loose", "{'v': 1}")).AssertCells("k");
        Assert.Equal([1, 2], await office.Database.ListAsync<int>("select v from loose order by 1"));
    }

    [Fact]
    public async Task A_batch_runs_in_order_and_is_stored_whole_or_not_at_all()
    {
        const string Start =
            "{'action': 'insert', 'values': {'id': 10, 'name': 'ten'}}, {'action': 'update', 'key': 10, 'values': {'name': 'X'}}, ";
        (await Server.ChangeAsync("teams", Start + "{'action': 'delete', 'key': 99}")).AssertProblem(404, "not_found", "changes[2].key");
        (await Server.ChangeAsync(
            "teams", Start + "{'action': 'insert', 'values': {'id': 1.5}}, {'action': 'insert', 'values': {'id': 3}}"))
            .AssertCells("changes[2].values.id", "changes[2].values.name", "changes[3].values.name");
        (await Server.ChangeAsync("teams", Start + "{'action': 'delete', 'key': 2, 'version': '0'}"))
            .AssertProblem(409, "conflict", "changes[2].version");
        (await Server.RowAsync("teams", 10)).AssertProblem(404, "not_found");

        var rows = (await Server.ChangeAsync(
            "teams", Start + "{'action': 'insert', 'values': {'id': 11, 'name': 'Y'}}, {'action': 'delete', 'key': '11'}")).Rows;

        Json.AssertEqual((await Server.RowAsync("teams", 10)).Text, rows[1]);
        Assert.Equal((4, "null"), (rows.Length, rows[3].GetRawText()));
        (await Server.ChangeAsync("staff", string.Join(',', Enumerable.Repeat("{'action': 'delete', 'key': 0}", 6))))
            .AssertLimit("changes");
    }

    [Theory]
    [InlineData("{'key': 1}", "changes[0].action")]
    [InlineData("{'action': 'update', 'values': {}}", "changes[0].key")]
    [InlineData("{'action': 'update', 'key': {}, 'values': {}}", "changes[0].key")]
    [InlineData("{'action': 'update', 'key': 1}", "changes[0].values")]
    [InlineData("{'action': 'insert', 'key': 1, 'values': {}}", "changes[0].key")]
    [InlineData("{'action': 'delete', 'key': 1, 'version': []}", "changes[0].version")]
    [InlineData("{'action': 'insert', 'values': {'salary': 1}}", "changes[0].values.salary")]
    [InlineData("{'action': 'insert', 'values': {'age': 20, 'Age': 21}}", "changes[0].values.Age")]
    [InlineData("7", "changes[0]")]
    public async Task A_malformed_change_is_refused_at_its_place(string change, string path) =>
        (await Server.ChangeAsync("staff", change)).AssertInvalid(path);

    [Theory]
    [InlineData("POST", "rows")]
    [InlineData("PATCH", "rows/1")]
    [InlineData("POST", "changes")]
    [InlineData("POST", "mui/update")]
    public async Task A_body_that_any_web_page_could_post_is_refused(string method, string route) =>
        (await Server.SendAsync(HttpMethod.Parse(method), TestServer.PathOf("teams", route), new StringContent("{}")))
            .AssertProblem(415, "unsupported_media_type");
}
