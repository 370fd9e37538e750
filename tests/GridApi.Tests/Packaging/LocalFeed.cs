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

    public string PackageOf(string id) => Path.Combine(Folder, $"{id}.{Version}.nupkg");

    /// <summary>A nuget.config with at most one source. Other packages come from the machine's cache, which gets none of ours.</summary>
    public async Task<string> NuGetConfigAsync(string? source)
    {
        var cache = (await DotnetAsync("nuget", "locals", "global-packages", "--list")).Split(": ", 2)[1];
        var sources = source is null ? "" : $"""<add key="gridapi" value="{source}" />""";
        return $"""
            <configuration>
              <config><add key="globalPackagesFolder" value="{PathOf("packages")}" /></config>
              <packageSources><clear />{sources}</packageSources>
              <fallbackPackageFolders><add key="cache" value="{cache}" /></fallbackPackageFolders>
            </configuration>
            """;
    }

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
    public Task<string> DotnetInAsync(string folder, params string[] arguments) => RunAsync("dotnet", folder, arguments);

    /// <summary>Runs shell commands in the temporary folder, up to the first that fails, and gives their output.</summary>
    public Task<string> ShellAsync(string commands) => RunAsync("sh", "", ["-ec", commands]);

    private async Task<string> RunAsync(string program, string folder, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = PathOf(folder),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_NOLOGO"] = "1", ["DOTNET_CLI_TELEMETRY_OPTOUT"] = "1" },
        };
        using var process = Process.Start(start)!;
        var texts = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, $"{program} {string.Join(' ', arguments)}\n{string.Concat(texts)}");
        return texts[0].Trim();
    }
}
