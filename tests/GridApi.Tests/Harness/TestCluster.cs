using GridApi.Server.Cluster;
using GridApi.Tests.Harness;

[assembly: AssemblyFixture(typeof(TestCluster))]

namespace GridApi.Tests.Harness;

/// <summary>The one PostgreSQL cluster of a test run. It starts on first use, in a directory of its own, and ends with the run.</summary>
public sealed class TestCluster : IAsyncDisposable
{
    private static readonly Lazy<DirectoryInfo> Home = new(() => Directory.CreateTempSubdirectory("gridapi-tests-"));
    private static readonly Lazy<Task<PrivateCluster>> Running = new(() => PrivateCluster.StartAsync(Home.Value.FullName, durable: false));

    /// <summary>The superuser, in the database <c>postgres</c>.</summary>
    public static async Task<string> ConnectionStringAsync() => (await Running.Value).ConnectionString;

    public async ValueTask DisposeAsync()
    {
        if (!Running.IsValueCreated)
            return;
        if (Running.Value.IsCompletedSuccessfully)
            await (await Running.Value).DisposeAsync();
        Home.Value.Delete(recursive: true);
    }
}
