namespace GridApi.Tests.Harness;

/// <summary>Finds a server that scripts/setup installs for the tests.</summary>
internal static class SystemProgram
{
    // Debian keeps them outside an ordinary user's PATH.
    public static string Find(string name) => $"{Environment.GetEnvironmentVariable("PATH")}:/usr/sbin".Split(':')
        .Select(directory => Path.Combine(directory, name)).FirstOrDefault(File.Exists)
        ?? throw new InvalidOperationException($"{name} is missing. Run: scripts/setup {name}");
}
