using GridApi.Core.Errors;
using GridApi.Server.Cluster;

namespace GridApi.Server.Demo;

/// <summary>Starts the demo's private cluster in the directory where it keeps its data between runs.</summary>
internal static class DemoCluster
{
    public const string DirectoryVariable = "GRIDAPI_DEMO_DIR";

    public static async Task<PrivateCluster> StartAsync(TextWriter progress, CancellationToken cancellation)
    {
        var directory = Path.TrimEndingDirectorySeparator(Path.GetFullPath(ChooseDirectory()));
        await progress.WriteLineAsync($"Starting a private PostgreSQL in {directory}...");
        try
        {
            return await PrivateCluster.StartAsync(directory, cancellation: cancellation);
        }
        catch (SetupException cause) when (cause.Message.Contains(directory, StringComparison.Ordinal))
        {
            throw new SetupException($"{cause.Message} {DirectoryVariable} sets the directory.", cause);
        }
    }

    private static string ChooseDirectory()
    {
        if (Environment.GetEnvironmentVariable(DirectoryVariable) is { Length: > 0 } chosen)
            return chosen;

        // For root, PostgreSQL runs as another user, who cannot enter root's home.
        if (Environment.IsPrivilegedProcess)
            return "/var/lib/gridapi-demo";

        var data = Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        return Path.Combine(data, "gridapi", "demo");
    }
}
