using System.Reflection;

namespace GridApi.Server.Playground;

/// <summary>The built page's files by their URL's path. There are none after a build without Node.</summary>
internal sealed class PlaygroundFiles(IReadOnlyDictionary<string, Func<Stream>> files)
{
    // Playground.targets gives the resources their names.
    private const string Prefix = "Playground";

    public static PlaygroundFiles EmbeddedIn(Assembly assembly) => new(assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix + "/", StringComparison.Ordinal))
        .ToDictionary(
            name => name[Prefix.Length..].Replace('\\', '/'),
            Func<Stream> (name) => () => assembly.GetManifestResourceStream(name)!));

    public IEnumerable<string> Paths => files.Keys;

    public Stream? Open(string path) => files.GetValueOrDefault(path)?.Invoke();
}
