using GridApi.Server.Playground;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Access;

/// <summary>Every route against every kind of policy. <see cref="Probe"/> and <see cref="PolicyCase"/> hold the table.</summary>
public sealed class RoutePolicyTests
{
    public static TheoryData<string> Policies => [.. PolicyCase.All.Keys];

    [Fact]
    public async Task The_table_has_every_route_and_each_succeeds_without_a_policy()
    {
        await using var world = await World.StartAsync("{}");

        // The page's files are fixed by the build, under names that change with it.
        var files = world.Server.Services.GetRequiredService<PlaygroundFiles>().Paths;
        var served = world.Server.Services.GetRequiredService<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>()
            .Where(endpoint => !files.Contains(endpoint.RoutePattern.RawText))
            .SelectMany(endpoint => (endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["ANY"])
                .Select(method => $"{method} {endpoint.RoutePattern.RawText!.TrimStart('/')}"));
        var answered = new SortedSet<string>(StringComparer.Ordinal);
        foreach (var probe in Probe.All)
        {
            var (status, text) = await world.AskAsync(probe, World.Admin);
            if (status < 300)
                answered.Add($"{probe.Method} {probe.Route}");
            else
                Assert.True(status is 409 || text.Contains("Unknown ", StringComparison.Ordinal), $"{probe}: {text}");
        }

        Assert.Equal(served.Order(StringComparer.Ordinal), answered);
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public async Task No_route_tells_or_changes_more_than_the_policy_allows(string name)
    {
        var policy = PolicyCase.All[name];
        await using var guarded = await World.StartAsync(policy.Policy, policy.DatabaseSql ?? "", policy.DatabaseSql is not null);
        await using var likeness = await World.StartAsync(policy.Likeness, policy.LikenessSql);
        await using var otherLikeness = policy.Interleaved is { } other ? await World.StartAsync(other.Likeness, other.LikenessSql) : null;
        var faults = new List<string>();

        foreach (var probe in Probe.All)
        {
            await CompareAsync(probe, policy, guarded, likeness, faults);

            // The saved filters belong to the first caller.
            if (otherLikeness is not null && !probe.Route.Contains("/filters") && probe.Body?.Contains("{id}") is not true)
                await CompareAsync(probe, policy.Interleaved!, guarded, otherLikeness, faults);
        }

        Assert.True(faults.Count == 0, $"{faults.Count} faults, first:\n{string.Join('\n', faults.Take(5))}");
    }

    private static async Task CompareAsync(Probe probe, PolicyCase policy, World guarded, World likeness, List<string> faults)
    {
        var error = policy.Refusal(probe);
        var rows = probe.Writes is null ? null : await guarded.RowsAsync();
        var actual = await guarded.AskAsync(probe, policy.Token, error is not null);
        if (rows is not null && actual.Status >= 400 && rows != await guarded.RowsAsync())
            faults.Add($"{probe} was refused, but changed the rows");
        if (policy.HearsOthersWithoutKeys && probe.Listens)
            actual.Text = actual.Text.Replace("update; ", "", StringComparison.Ordinal);

        var expected = error is { } status ? (status, actual.Text) : await likeness.AskAsync(probe, World.Admin);
        if (actual != expected)
            faults.Add($"{probe}\n  expected {expected}\n  but got  {actual}");
    }
}
