using System.Text.Json.Nodes;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Editing;

[Collection(nameof(Office))]
public sealed class MuiUpdateTests(Office office)
{
    private const string Dates = "'born': '1990-05-01', 'seen': '2024-05-01T10:00:00.123456Z', 'wakes': '2024-05-01T07:00:00.000900'";

    [Theory]
    [InlineData("1990-05-01T00:00:00.000Z")]
    [InlineData("1990-05-01T04:00:00.000Z")]
    public async Task Dates_that_came_back_as_instants_are_unchanged(string born)
    {
        var before = await HireAsync();

        var after = await UpdateAsync(
            before,
            new { born, seen = "2024-05-01T10:00:00.123Z", wakes = "2024-05-01T11:00:00.000Z", age = 41, _mine = 1 });

        Assert.Equal((41, before["id"].ToString()), (after["age"].GetInt32(), after["_id"].GetString()));
        Assert.All(["born", "seen", "wakes"], field => Assert.Equal(before[field].GetString(), after[field].GetString()));
    }

    [Fact]
    public async Task An_edited_date_is_the_day_that_was_picked_or_is_refused()
    {
        var before = await HireAsync();

        (await UpdateAsync(before, new { born = "1990-05-01T22:00:00.000Z" }, zone: null)).AssertCells("updatedRow.born");
        var after = await UpdateAsync(before, new { born = "1990-05-01T22:00:00.000Z", seen = "2024-05-01T10:00:00.124Z" }, "Europe/Paris");

        Assert.Equal(("1990-05-02", "2024-05-01T10:00:00.124Z"), (after["born"].GetString(), after["seen"].GetString()));
    }

    [Fact]
    public async Task The_previous_rows_version_holds_and_without_one_only_the_difference_is_written()
    {
        var before = await HireAsync();
        await office.Server.PatchAsync("staff", before["id"], "{'name': 'Bea'}");
        var unversioned = JsonNode.Parse(before.Text)!.AsObject();
        unversioned.Remove("_version");

        var stale = await UpdateAsync(before, new { age = 41 });
        var merged = await UpdateAsync(before with { Text = unversioned.ToJsonString() }, new { age = 41 });

        stale.AssertProblem(409, "conflict", "previousRow._version");
        Assert.Equal(before["id"].ToString(), stale.Body.GetProperty("current").GetProperty("_id").GetString());
        Assert.Equal(("Bea", 41), (merged["name"].GetString(), merged["age"].GetInt32()));
    }

    [Fact]
    public async Task A_marked_row_is_deleted_and_a_slip_deletes_nothing()
    {
        var before = await HireAsync();

        (await UpdateAsync(before, new { _action = "remove" })).AssertInvalid("updatedRow._action");
        (await UpdateAsync(before, new { agee = 41 })).AssertInvalid("updatedRow.agee");
        (await UpdateAsync(before, new { twice = 1 })).AssertCells("updatedRow.twice");
        Assert.Equal("delete", (await UpdateAsync(before, new { _action = "delete" }))["_action"].GetString());
        (await office.Server.RowAsync("staff", before["id"])).AssertProblem(404, "not_found");
    }

    [Fact]
    public async Task The_row_id_is_the_key_of_rows_that_lack_theirs()
    {
        await office.Database.ExecuteAsync("insert into pairs values (7, 'm')");

        var after = await office.Server.MuiUpdateAsync(
            "pairs", new { rowId = """[7,"m"]""", previousRow = new { n = 0 }, updatedRow = new { n = 1 } });

        Assert.Equal((1, """[7,"m"]"""), (after["n"].GetInt32(), after["_id"].GetString()));
        (await office.Server.MuiUpdateAsync("pairs", "{'updatedRow': {'n': 2}}")).AssertInvalid("rowId");
    }

    private async Task<Reply> HireAsync() => await office.Server.RowAsync("staff", await office.HireAsync($"'age': 40, {Dates}"));

    private Task<Reply> UpdateAsync(Reply before, object edits, string? zone = "America/New_York") => office.Server.MuiUpdateAsync(
        "staff",
        new { rowId = before["id"], previousRow = Json.Parse(before.Text), updatedRow = Json.Merge(before.Text, edits), timeZone = zone });
}
