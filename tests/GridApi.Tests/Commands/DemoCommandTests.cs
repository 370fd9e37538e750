using GridApi.Server.Demo;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Commands;

public sealed class DemoCommandTests : IDisposable
{
    private readonly DirectoryInfo home = Directory.CreateTempSubdirectory("gridapi-demo-");

    public void Dispose() => home.Delete(recursive: true);

    [Fact]
    public async Task An_interrupted_load_is_redone_a_whole_one_is_reused_and_each_run_stops_its_cluster()
    {
        await using (var interrupted = Start())
        {
            await interrupted.ReadUntilAsync("  cities:");
            Assert.Single(RunningClusters());
            Assert.Equal((130, "Interrupted."), await interrupted.TerminateAsync());
            Assert.DoesNotContain("Listening", interrupted.Output);
            Assert.Empty(RunningClusters());
        }

        await using (var first = Start())
        {
            await first.ReadUntilAsync("  orders:");
            await AssertServesAndStopsAsync(first);
        }

        await using var second = Start();
        await second.ReadUntilAsync("Listening on ");
        await using (var rival = Start())
            await rival.AssertRefusesAsync("in use by another gridapi. Stop that one, or choose another directory. GRIDAPI_DEMO_DIR");
        await AssertServesAndStopsAsync(second);
        Assert.DoesNotContain("Loading", second.Output);
    }

    [Fact]
    public async Task An_open_address_is_refused_before_anything_is_made()
    {
        await using var demo = Start("http://0.0.0.0:0");

        await demo.AssertRefusesAsync("--allow-anonymous");
        Assert.Empty(home.GetFileSystemInfos());
    }

    // Were the demo to read DATABASE_URL, this one would stop it.
    private GridApiProcess Start(string urls = "http://127.0.0.1:0") =>
        new(["demo", "--urls", urls], (DemoCluster.DirectoryVariable, home.FullName), ("DATABASE_URL", "not for the demo"));

    private FileInfo[] RunningClusters() => [.. home.GetDirectories().SelectMany(data => data.GetFiles("postmaster.pid"))];

    private async Task AssertServesAndStopsAsync(GridApiProcess demo)
    {
        var curl = (await demo.ReadUntilAsync("Try: curl ")).Split(" -d ");
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var body = new StringContent(curl[1].Trim('\''), null, "application/x-www-form-urlencoded");
        using var response = await http.PostAsync(curl[0], body);

        var reply = new Reply((int)response.StatusCode, null, await response.Content.ReadAsStringAsync());
        Assert.Equal("Dublin", reply.Column("name")[0].GetString());
        Assert.Equal((0, ""), await demo.TerminateAsync());
        Assert.Empty(RunningClusters());
    }
}
