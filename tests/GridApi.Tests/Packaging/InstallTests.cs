using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Xml.Linq;
using GridApi.Tests.Commands;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Packaging;

[Collection(nameof(DemoFixture))]
public sealed class InstallTests(LocalFeed feed, DemoFixture demo) : IClassFixture<LocalFeed>
{
    private const string AnyPort = "--urls=http://127.0.0.1:0";
    private const string Notes = """
        create table "Notes" ("Id" int primary key, "Text" text not null);
        insert into "Notes" values (1, 'Call home'), (2, 'Buy milk');
        """;

    private static readonly Dictionary<string, string> Dependencies = new()
    {
        ["GridApi.AspNetCore"] = "GridApi.Postgres Microsoft.AspNetCore.Authentication.JwtBearer Microsoft.AspNetCore.OpenApi " +
            "Microsoft.EntityFrameworkCore.Relational Microsoft.OpenApi Npgsql.EntityFrameworkCore.PostgreSQL",
        ["GridApi.Core"] = "FluentValidation NetTopologySuite NodaTime",
        ["GridApi.Client"] = "GridApi.Core NetTopologySuite.IO.GeoJSON4STJ",
        ["GridApi.EntityFrameworkCore"] = "GridApi.AspNetCore GridApi.Client",
        ["GridApi.MudBlazor"] = "GridApi.Client MudBlazor",
        ["GridApi.QuickGrid"] = "GridApi.Client Microsoft.AspNetCore.Components.QuickGrid",
        ["GridApi.Postgres"] = "ExcelDataReader GridApi.Core Npgsql Sep SpreadCheetah",
        ["GridApi.Server"] = "",
    };

    [Fact]
    public void The_solution_packs_its_packages_with_their_papers_and_exact_versions_of_each_other()
    {
        Assert.Equal(Dependencies.Keys.Select(feed.PackageOf).Order(), Directory.GetFiles(feed.Folder).Order());
        foreach (var (id, expected) in Dependencies)
        {
            using var package = ZipFile.OpenRead(feed.PackageOf(id));
            var spec = XDocument.Load(package.GetEntry($"{id}.nuspec")!.Open()).Descendants().ToLookup(node => node.Name.LocalName);
            var needs = spec["dependency"].ToDictionary(node => node.Attribute("id")!.Value, node => node.Attribute("version")!.Value);

            Assert.Equal(expected, string.Join(' ', needs.Keys.Order(StringComparer.Ordinal)));
            Assert.All(needs.Keys.Intersect(Dependencies.Keys), own => Assert.Equal($"[{feed.Version}]", needs[own]));
            Assert.Equal("MIT", spec["license"].Single().Value);
            Assert.NotEqual("Package Description", spec["description"].Single().Value);
            Assert.NotNull(package.GetEntry(spec["readme"].Single().Value));
            Assert.Contains(package.Entries, entry => entry.Name == (id == "GridApi.Server" ? "gridapi.xml" : $"{id}.xml"));
        }
    }

    [Fact]
    public async Task The_README_leads_from_the_stock_template_to_a_grid_and_an_own_endpoint()
    {
        var section = Repository.Read("README.md").Split("\n## ").Single(each => each.StartsWith("Inside your", StringComparison.Ordinal));
        var blocks = section.Split("```").Where((_, index) => index % 2 == 1).Select(block => block.Split('\n', 2)[1]).ToList();
        var (install, program, use) = (CommandsOf(blocks[0]), blocks[1], CommandsOf(blocks[2]));
        Assert.Equal(["dotnet", "cd", "dotnet"], install.Select(command => command[0]));
        var project = install[1][1];

        await feed.DotnetAsync(install[0][1..]);
        await File.WriteAllTextAsync(feed.PathOf(project, "nuget.config"), await feed.NuGetConfigAsync(feed.Folder));
        await feed.DotnetInAsync(project, install[2][1..]);
        await File.WriteAllTextAsync(feed.PathOf(project, "Program.cs"), program);

        // This stands for 'dotnet run', which would leave a child process and take a fixed port.
        await feed.DotnetInAsync(project, "build", "--output", feed.PathOf("built"), "--disable-build-servers", "-warnaserror");
        await using var database = await TestDatabase.CreateBareAsync(Notes);
        var setting = use[0].Single(word => word.StartsWith("--ConnectionStrings", StringComparison.Ordinal));
        await using var notes = await new GridApiProcess(
            "dotnet", [feed.PathOf("built", $"{project}.dll"), AnyPort, setting, database.ConnectionString]).ConnectAsync();

        Assert.Equal(["dotnet", "curl", "curl"], use.Select(command => command[0]));
        foreach (var curl in use.Skip(1))
        {
            var reply = await notes.GetAsync(new Uri(curl[1].Trim('\'')).PathAndQuery);
            Json.AssertEqual("""[{"id": 2, "text": "Buy milk"}]""", reply["rows"]);
        }

        DocExamples.AssertTakenFrom("src/PACKAGE.md", "README.md");
    }

    [Fact]
    public Task The_controller_tutorial_gives_the_replies_that_it_shows() => new ControllerTutorial(feed).FollowAsync();

    [Fact]
    public async Task The_installed_tool_serves_a_table_and_the_demo()
    {
        await feed.DotnetAsync(
            "tool", "install", "GridApi.Server", "--version", feed.Version, "--source", feed.Folder, "--tool-path", feed.PathOf("tools"));
        await using var database = await TestDatabase.CreateBareAsync(Notes);

        await using (var serve = await StartToolAsync("serve", database))
            Assert.Equal(2, (await serve.QueryAsync("Notes")).RowCount);

        // Loading the demo's rows again would only repeat DemoCommandTests.
        await using var shown = await StartToolAsync("demo", demo.Database);
        var largest = await shown.GetAsync("/api/v1/grids/cities/rows?filter=country='FR'&sort=-population&limit=1");
        Assert.Equal("Paris", largest.Column("name").Single().GetString());
        using var tool = ZipFile.OpenRead(feed.PackageOf("GridApi.Server"));
        Assert.Contains(tool.Entries, entry => entry.Name == "DEMO-DATA.md");
    }

    private static List<string[]> CommandsOf(string block) =>
        [.. block.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(' '))];

    private Task<TestServer> StartToolAsync(string command, TestDatabase database) => new GridApiProcess(
        feed.PathOf("tools", "gridapi"),
        [command, AnyPort, "--connection", database.ConnectionString],
        ("DOTNET_ROOT", Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."))))
        .ConnectAsync("Listening on ");
}
