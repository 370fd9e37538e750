using System.Diagnostics;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Packaging;

/// <summary>The solution's packages in a folder outside the checkout, under a version that no cache can hold.</summary>
public sealed class LocalFeed : IAsyncLifetime
{
    private readonly DirectoryInfo home = Directory.CreateTempSubdirectory("gridapi-install-");

    public string Version { get; } = $"0.0.{Random.Shared.Next()}";

    public string Folder => PathOf("feed");

    public string PathOf(params string[] steps) => Path.Combine([home.FullName, .. steps]);

    public async ValueTask InitializeAsync()
    {
        // Packing reads the build that the tests run from, and leaves it as it is.
        await DotnetAsync(
            "pack", Path.Combine(Repository.Root, "GridApi.sln"), "--no-build", "-c", Repository.Configuration, "--disable-build-servers",
            $"-p:PackageOutputPath={Folder}", $"-p:PackageVersion={Version}", $"-p:NuspecOutputPath={PathOf("specs")}/",
            $"-p:PublishDir={PathOf("published")}/", "-p:BuildPlayground=false");
    }

    public ValueTask DisposeAsync()
    {
        home.Delete(recursive: true);
        return default;
    }

    /// <summary>Runs the SDK in the temporary folder, and gives its output.</summary>
    public Task<string> DotnetAsync(params string[] arguments) => DotnetInAsync("", arguments);

    /// <summary>Runs the SDK in a subfolder of the temporary folder, and gives its output.</summary>
    public async Task<string> DotnetInAsync(string folder, params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = PathOf(folder),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_NOLOGO"] = "1", ["DOTNET_CLI_TELEMETRY_OPTOUT"] = "1" },
        };
        using var process = Process.Start(start)!;
        var texts = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, $"dotnet {string.Join(' ', arguments)}\n{string.Concat(texts)}");
        return texts[0].Trim();
    }
}
