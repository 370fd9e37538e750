using GridApi.Tests.Editing;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Replicas;

public sealed class PromotionTests(Replicated set) : IClassFixture<Replicated>
{
    [Fact]
    public async Task A_promoted_standby_takes_over_and_one_that_does_not_follow_it_is_left_out()
    {
        await using var server = await set.ServeAsync(set.Primary, set.First, set.Second);
        using var events = await EventReader.OpenAsync(server, "items");
        await server.UntilOnAsync(set.First);
        await server.UntilOnAsync(set.Second);

        await set.Primary.StopAsync();

        Assert.NotEqual(set.Primary.Port, (await server.ReadAsync()).Port);
        (await server.PatchAsync("items", 1, new { name = "lost" })).AssertProblem(503, "database_unavailable");

        await set.First.AskAsync("select pg_promote()");

        Assert.Equal(200, (await server.PatchAsync("items", 1, new { name = "promoted" })).Status);
        for (var read = 0; read < 4; read++)
            Assert.Equal((set.First.Port, "promoted"), await server.ReadAsync());
        await events.ExpectAsync("reset");
        await Replicated.UntilAsync(async () => (await server.GetAsync(TestServer.PathOf("items", "filters"))).Status == 200);
    }
}
