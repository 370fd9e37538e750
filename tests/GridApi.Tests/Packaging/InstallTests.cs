using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Xml.Linq;
using GridApi.Tests.Commands;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Packaging;

[Collection(nameof(DemoFixture))]
public sealed class InstallTests(LocalFeed feed, DemoFixture demo) : IClassFixture<LocalFeed>
{
    private const string Program = "tests/GridApi.Tests/Packaging/Consumer/Program.cs";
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
        ["GridApi.Postgres"] = "GridApi.Core Npgsql SpreadCheetah",
        ["GridApi.Server"] = "",
    };

    [Fact]
    public void The_solution_packs_its_packages_with_their_papers_and_exact_versions_of_each_other()
    {
        Assert.Equal(Dependencies.Keys.Select(PackageOf).Order(), Directory.GetFiles(feed.Folder).Order());
        foreach (var (id, expected) in Dependencies)
        {
            using var package = ZipFile.OpenRead(PackageOf(id));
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
    public async Task A_new_web_project_serves_a_grid_from_the_packages()
    {
        // Other packages come from the cache that this solution's restore has filled, and nothing is added to it.
        var cache = (await feed.DotnetAsync("nuget", "locals", "global-packages", "--list")).Split(": ", 2)[1];
        var project = Directory.CreateDirectory(feed.PathOf("Notes")).FullName;
        await File.WriteAllTextAsync(Path.Combine(project, "Program.cs"), Repository.Read(Program));
        await File.WriteAllTextAsync(Path.Combine(project, "Notes.csproj"), $"""
            <Project Sdk="Microsoft.NET.Sdk.Web">
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <RestoreSources>{feed.Folder}</RestoreSources>
                <RestoreFallbackFolders>{cache}</RestoreFallbackFolders>
                <RestorePackagesPath>{feed.PathOf("packages")}</RestorePackagesPath>
                <NuGetAudit>false</NuGetAudit>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="GridApi.EntityFrameworkCore" Version="{feed.Version}" />
              </ItemGroup>
            </Project>
            """);
        await feed.DotnetAsync("build", project, "--output", feed.PathOf("built"), "--disable-build-servers", "-p:RunAnalyzers=false");

        await using var database = await TestDatabase.CreateBareAsync(Notes);
        await using var notes = await new GridApiProcess(
            "dotnet", [feed.PathOf("built", "Notes.dll"), AnyPort, $"--ConnectionStrings:Notes={database.ConnectionString}"])
                .ConnectAsync();

        Json.AssertEqual(
            """[{"id": 2, "text": "Buy milk"}]""", (await notes.FilterAsync("notes", (await notes.GetAsync("/filter")).Text))["rows"]);
        DocExamples.AssertTakenFrom("src/PACKAGE.md", Program);
    }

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
        using var tool = ZipFile.OpenRead(PackageOf("GridApi.Server"));
        Assert.Contains(tool.Entries, entry => entry.Name == "DEMO-DATA.md");
    }

    private string PackageOf(string id) => Path.Combine(feed.Folder, $"{id}.{feed.Version}.nupkg");

    private Task<TestServer> StartToolAsync(string command, TestDatabase database) => new GridApiProcess(
        feed.PathOf("tools", "gridapi"),
        [command, AnyPort, "--connection", database.ConnectionString],
        ("DOTNET_ROOT", Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."))))
        .ConnectAsync("Listening on ");
}
