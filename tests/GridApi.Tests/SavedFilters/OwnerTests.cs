using GridApi.Tests.Access;
using GridApi.Tests.Harness;
using static GridApi.Tests.SavedFilters.SavedFilterRequests;

namespace GridApi.Tests.SavedFilters;

public sealed class OwnerTests
{
    private const string Settings = $$"""
        {
          {{Tokens.Auth}},
          "store": {},
          "grids": {
            "books": {
              "fields": { "margin": { "sql": "price / 2", "roles": { "read": ["staff"] } } },
              "rowFilter": { "field": "owner", "op": "eq", "value": { "claim": "sub" } }
            }
          }
        }
        """;

    [Fact]
    public async Task A_filter_is_its_owners_until_shared_and_runs_with_the_callers_rights()
    {
        await using var database = await TestDatabase.CreateBareAsync(Bookshop.Sql);
        await using var server = await TestServer.StartAsync(database, Settings);
        var (owner, other, nameless) = (server.As("{'sub':'a','role':'staff'}"), server.As("{'sub':'b'}"), server.As("{'sub':null}"));
        var id = await owner.SaveAsync("id < 3");
        foreach (var stranger in new[] { other, nameless })
        {
            Assert.Equal(0, (await stranger.GetAsync(Path()))["filters"].GetArrayLength());
            (await stranger.GetAsync(Path(id))).AssertProblem(404, "not_found");
            (await stranger.ReplaceAsync(id, new { name = "n" })).AssertProblem(404, "not_found");
            (await stranger.SendAsync(HttpMethod.Delete, Path(id))).AssertProblem(404, "not_found");
            (await stranger.UseAsync(id)).AssertInvalid("filter.saved", "no saved filter");
        }

        (await nameless.PostAsync(Path(), new { name = "n", filter = "id = 1" })).AssertProblem(403, "forbidden", null, "'sub'");
        await owner.ReplaceAsync(id, new { name = "n", shared = true });
        Assert.Equal([2], (await other.UseAsync(id)).Ids);
        Assert.False((await other.GetAsync(Path(id)))["mine"].GetBoolean());
        (await other.ReplaceAsync(id, new { name = "n" })).AssertProblem(403, "forbidden");
        (await other.SendAsync(HttpMethod.Delete, Path(id))).AssertProblem(403, "forbidden");

        await owner.ReplaceAsync(id, new { name = "n", filter = "margin < 9" });
        Assert.Equal([1], (await owner.UseAsync(id)).Ids);
        var (used, listed) = (await other.UseAsync(id), await other.GetAsync(Path()));
        used.AssertInvalid("filter.saved", "not available");
        Assert.True(listed["filters"][0].TryGetProperty("problem", out _));
        Assert.DoesNotContain("margin", used.Text + listed.Text, StringComparison.Ordinal);
    }
}
