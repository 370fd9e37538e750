using System.Text;
using GridApi.Tests.Editing;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Library;

public sealed class EditTests(ServedStore store) : IClassFixture<ServedStore>
{
    private static readonly string Rows = TestServer.PathOf("purchases", "rows");

    public static StringContent Body(string json) => new(json, Encoding.UTF8, "application/json");

    [Fact]
    public async Task Edits_go_through_the_interceptors_and_are_heard_by_their_tenant()
    {
        using var own = await EventReader.OpenAsync(store.Server, "purchases", "a:ann:boss");
        using var other = await EventReader.OpenAsync(store.Server, "purchases", "b:bo:boss");
        var id = await InsertAsync("chair");
        await own.ExpectAsync($"insert [{id}]");

        var changed = await store.Server.WithToken("a:sam:staff").SendAsync(HttpMethod.Patch, $"{Rows}/{id}", Body("""{"total": 5}"""));
        Assert.Equal((5, "sam"), (changed["total"].GetInt32(), changed["changedBy"].GetString()));
        await own.ExpectAsync($"update [{id}]");

        Assert.Equal(204, (await store.Ann.SendAsync(HttpMethod.Delete, $"{Rows}/{id}")).Status);
        Assert.True(await store.Database.ScalarAsync<bool>("""select "IsDeleted" from purchases where "Id" = $1""", id));
        await own.ExpectAsync("delete");

        Assert.Equal(200, (await store.Server.WithToken("b:bo:boss").PatchAsync("purchases", 4, "{'cost': 2}")).Status);
        await other.ExpectAsync("update [4]");
    }

    [Fact]
    public async Task The_applications_validator_refuses_by_field_and_quotes_nothing_hidden()
    {
        (await store.Ann.PostAsync(Rows, """{"title": "debt", "total": -1}""")).AssertProblem(422, "invalid_row", "total", "No refunds.");
        var id = await InsertAsync("dear");
        await store.Database.ExecuteAsync("""update purchases set "Cost" = 7777 where "Id" = $1""", id);
        var rejected = await store.Server.WithToken("a:sam:staff").SendAsync(HttpMethod.Patch, $"{Rows}/{id}", Body("""{"total": 2}"""));
        rejected.AssertProblem(422, "invalid_row");
        Assert.DoesNotContain("7777", rejected.Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_hidden_concurrency_token_is_part_of_the_version()
    {
        var id = await InsertAsync("shelf");
        var edit = $$"""{"total": 3, "_version": "{{(await store.Ann.GetAsync($"{Rows}/{id}"))["_version"]}}"}""";
        Assert.Equal(200, (await store.Ann.SendAsync(HttpMethod.Patch, $"{Rows}/{id}?dryRun=true", Body(edit))).Status);
        await store.Database.ExecuteAsync("""update purchases set "Revision" = 50 where "Id" = $1""", id);
        var stale = await store.Ann.SendAsync(HttpMethod.Patch, $"{Rows}/{id}", Body(edit));
        stale.AssertProblem(409, "conflict");
        Assert.Equal(1, stale.Body.GetProperty("current").GetProperty("total").GetInt32());
    }

    [Fact]
    public async Task A_batch_that_the_database_refuses_stores_nothing()
    {
        var reply = await store.Ann.PostAsync(TestServer.PathOf("purchases", "changes"), """
            {"changes": [{"action": "update", "key": 1, "values": {"total": 1}}, {"action": "insert", "values": {"title": "lamp"}}]}
            """);
        reply.AssertProblem(409, "conflict", "changes[1].values.title");
        Assert.Equal(100, (await store.Ann.GetAsync($"{Rows}/1"))["total"].GetInt32());
    }

    [Theory]
    [InlineData("changedBy", "\"me\"")]
    [InlineData("stage", "\"Lost\"")]
    [InlineData("stage", "9")]
    [InlineData("title", "null")]
    [InlineData("buyerId", "999")]
    public async Task A_value_that_the_model_does_not_take_is_refused_at_its_cell(string field, string value) =>
        (await store.Ann.SendAsync(HttpMethod.Patch, $"{Rows}/2", Body($$"""{"{{field}}": {{value}}}""")))
            .AssertProblem(422, "invalid_row", field);

    private async Task<int> InsertAsync(string title) => (await store.Ann.PostAsync(Rows, new { title, total = 1 }))["id"].GetInt32();
}
