using System.Text.Json;
using GridApi.Server.Cluster;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Hosting;

public sealed class DockerHealthCheckTests(Shop shop) : IClassFixture<Shop>
{
    [Fact]
    public async Task The_command_of_the_image_passes_only_while_the_server_answers()
    {
        var lines = Repository.Read("Dockerfile").Replace("\\\n", "", StringComparison.Ordinal).Split('\n');
        var check = lines.Single(line => line.StartsWith("HEALTHCHECK", StringComparison.Ordinal));
        var command = JsonSerializer.Deserialize<string[]>(check.Split(" CMD ")[1])!;
        string[] arguments;
        await using (var server = await TestServer.StartAsync(shop.Database))
        {
            arguments = [$"GRIDAPI_URLS={server.Http.BaseAddress}", .. command];
            Assert.True((await ChildProcess.RunAsync("env", arguments)).Succeeded);
        }

        Assert.False((await ChildProcess.RunAsync("env", arguments)).Succeeded);
    }
}
