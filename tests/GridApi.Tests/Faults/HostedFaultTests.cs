using GridApi.Tests.Editing;
using GridApi.Tests.Harness;
using GridApi.Tests.Library;

namespace GridApi.Tests.Faults;

public sealed class HostedFaultTests
{
    [Fact]
    public async Task An_application_s_grids_follow_a_migration_and_keep_to_their_rate()
    {
        await using var database = await TestDatabase.CreateBareAsync();
        await using var host = await TestHost.StartAsync(services => ServedStore.Add(
            services, database, api => api.Limit("requestsPerMinute", 3).Grid<Purchase>("purchases", grid => grid.Editable("staff"))));
        await ServedStore.FillAsync(host, database);
        var ann = host.WithToken("a:ann:boss");
        Assert.Equal(200, (await ann.QueryAsync("purchases")).Status);

        await database.ExecuteAsync("""alter table purchases alter "Cost" type int8 using 125""");

        Assert.Contains(":125,", (await ann.QueryAsync("purchases")).Text);
        Assert.Equal(204, (await ann.DeleteAsync("purchases", 2)).Status);
        var statuses = (await Task.WhenAll(Enumerable.Range(0, 10).Select(_ => ann.QueryAsync("purchases")))).Select(reply => reply.Status);
        Assert.Contains(429, statuses);
    }
}
