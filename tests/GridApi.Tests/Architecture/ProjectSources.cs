using GridApi.Tests.Harness;

namespace GridApi.Tests.Architecture;

/// <summary>The source files of a project under <c>src</c>, and the top-level folder that each is in.</summary>
internal sealed class ProjectSources
{
    private readonly string root;

    public ProjectSources(string name)
    {
        Name = name;
        root = Path.Combine(Repository.Root, "src", name);
        Files = [.. Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories).Where(file => FolderOf(file) is not ("bin" or "obj"))];
    }

    public string Name { get; }

    public IReadOnlyList<string> Files { get; }

    public IEnumerable<string> Folders => Files.Select(FolderOf).Distinct();

    /// <summary>The file's top-level folder, or "." for a file in the project's root.</summary>
    public string FolderOf(string file) =>
        Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar) is [var folder, _, ..] ? folder : ".";
}
