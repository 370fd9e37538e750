namespace GridApi.Tests.Harness;

/// <summary>The checkout that the tests were built in.</summary>
public static class Repository
{
    public static string Root { get; } = Above(new(AppContext.BaseDirectory));

    /// <summary>The tests run from bin/CONFIGURATION/FRAMEWORK.</summary>
    public static string Configuration { get; } = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name;

    public static string Read(string path) => File.ReadAllText(Path.Combine(Root, path));

    private static string Above(DirectoryInfo? folder) =>
        folder is null ? throw new InvalidOperationException($"There is no GridApi.sln above {AppContext.BaseDirectory}.")
        : File.Exists(Path.Combine(folder.FullName, "GridApi.sln")) ? folder.FullName
        : Above(folder.Parent);
}
