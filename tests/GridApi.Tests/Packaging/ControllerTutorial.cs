using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using GridApi.Tests.Commands;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Packaging;

/// <summary>
/// Follows docs/tutorial-controller.md from its own text: it saves the files, runs the commands in a shell, and compares each reply
/// with the one that the page shows. The feed stands in for packing again, and the machine's package cache for nuget.org.
/// </summary>
internal sealed class ControllerTutorial(LocalFeed feed)
{
    private const string Project = "OrdersApi";
    private const string Address = "http://127.0.0.1:5090";

    private readonly Queue<CodeBlock> blocks = new(CodeBlock.AllIn("docs/tutorial-controller.md"));

    public async Task FollowAsync()
    {
        var packages = CopyPackages(Next("sh"));
        await StartProjectAsync(Next("sh"), packages);
        while (blocks.Peek().FileName is { } name)
            await File.WriteAllTextAsync(feed.PathOf(Project, name), Next("csharp"));

        await using var database = await TestDatabase.CreateBareAsync();
        await using var application = await RunAsync(Next("sh"), database);
        var address = application.Http.BaseAddress!.GetLeftPart(UriPartial.Authority);
        do
        {
            var reply = await feed.ShellAsync(Replace(Next("sh"), Address, address));
            AssertShown(Next("json"), reply);
        }
        while (blocks.Count > 0);

        var route = (await application.GetAsync("/openapi/v1.json"))["paths"].GetProperty("/orders");
        Assert.Contains("\"sort\"", route.GetProperty("get").GetProperty("parameters").GetRawText());
        Assert.True(route.GetProperty("post").TryGetProperty("requestBody", out _), route.GetRawText());
    }

    private static string Replace(string text, string old, string replacement)
    {
        Assert.Contains(old, text);
        return text.Replace(old, replacement, StringComparison.Ordinal);
    }

    /// <summary>On the page, "…" stands for any text.</summary>
    private static void AssertShown(string shown, string reply)
    {
        var expected = JsonNode.Parse(shown)!.ToJsonString();
        var pattern = string.Join(@"([^""\\]|\\.)+", expected.Split(@"\u2026").Select(Regex.Escape));
        var actual = JsonNode.Parse(reply)!.ToJsonString();
        Assert.True(Regex.IsMatch(actual, $"^{pattern}$"), $"The page shows {shown}but the reply is\n{reply}");
    }

    private string Next(string language)
    {
        var block = blocks.Dequeue();
        Assert.Equal(language, block.Language);
        return block.Code;
    }

    /// <summary>Gives a folder with only the packages of the solution filter that the page packs, so that a missing one fails.</summary>
    private string CopyPackages(string commands)
    {
        var filter = JsonNode.Parse(Repository.Read(Regex.Match(commands, @"^dotnet pack (\S+)").Groups[1].Value))!;
        var folder = Directory.CreateDirectory(feed.PathOf("library")).FullName;
        foreach (var project in filter["solution"]!["projects"]!.AsArray())
        {
            var package = feed.PackageOf(Path.GetFileNameWithoutExtension((string)project!));
            File.Copy(package, Path.Combine(folder, Path.GetFileName(package)));
        }

        return folder;
    }

    private async Task StartProjectAsync(string commands, string packages)
    {
        var version = typeof(GridFilter).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;
        await File.WriteAllTextAsync(feed.PathOf("offline.config"), await feed.NuGetConfigAsync(source: null));

        commands = Replace(commands, "cd ~\n", "");
        commands = Replace(commands, "dotnet new nugetconfig", "cp ../offline.config nuget.config");
        commands = Replace(commands, "$GRIDAPI_PACKAGES", packages);
        commands = Replace(commands, $"--version {version.Split('+')[0]}", $"--version {feed.Version}");
        await feed.ShellAsync(commands);
    }

    /// <summary>Stands for 'dotnet run', which would leave a child process and take a fixed port.</summary>
    private async Task<TestServer> RunAsync(string command, TestDatabase database)
    {
        var run = Regex.Match(command, $@"^dotnet run -- --urls {Regex.Escape(Address)} (?<setting>\S+) '[^']+'$");
        Assert.True(run.Success, command);

        var output = feed.PathOf("tutorial");
        await feed.DotnetInAsync(Project, "build", "--no-restore", "--output", output, "--disable-build-servers", "-warnaserror");
        string[] arguments =
            [Path.Combine(output, $"{Project}.dll"), "--urls=http://127.0.0.1:0", run.Groups["setting"].Value, database.ConnectionString];
        return await new GridApiProcess("dotnet", arguments).ConnectAsync();
    }
}
