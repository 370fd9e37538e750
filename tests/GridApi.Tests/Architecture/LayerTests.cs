using System.Text.RegularExpressions;

namespace GridApi.Tests.Architecture;

/// <summary>
/// Each folder of a project is a layer, and may use only the folders listed before it, so no cycle can form.
/// A subfolder belongs to its folder. A project's root is listed as ".", if it has source files.
/// </summary>
public sealed partial class LayerTests
{
    private static readonly Dictionary<string, string[]> Layers = new()
    {
        ["GridApi.Core"] =
        [
            "Errors", "Input",                                  // JSON with its paths and size limits
            "Schema", "Areas", "Values", "Filters",             // tables, types, values and the filter tree
            "Grids", "Queries",                                 // the model, with its bound forms and extension contracts
            "Validation", "Binding",                            // from a query to a bound query
            "Dialects", "Composing", "Requests", "Facets",      // from a request to a query
            "Typed",                                            // queries and pages as C# has them
            "Extending", "Editing", "Clients",                  // the application's code, edits, and each browser grid's requests
            "Settings", "Saved", "Access",                      // from settings to the grids that a caller sees
        ],
        ["GridApi.Postgres"] =
        [
            "Sql", "Spatial", "Cells",                          // statements, PostGIS calls and cell formats
            "Translation", "Ordering",                          // from a bound query to SQL
            "Connections", "Execution", "Replicas",             // running statements
            "Tracking", "Introspection",                        // the catalog
            "Caching", "Windows", "Aggregating",                // the cache, and windows and aggregates that use it
            "Grouping", "Rows",                                 // windows of groups, and the choice between them and rows
            "Facets", "Maps", "Exporting", "Explaining",
            "Events", "Editing", "Bulk", "Importing",
        ],
        ["GridApi.AspNetCore"] =
        [
            "Http",                                             // bodies, URLs, headers and reply buffers
            "Admission", "Store", "Runtime",                    // what is kept for one database
            "Pipeline",                                         // the runner and its context
            "Replies", "Controllers", "Clients", "OpenApi",     // the routes
            "Registration",
        ],
        ["GridApi.EntityFrameworkCore"] =
        [
            "Building",                                         // the grids as the application defines them
            "Members", "Querying", "Mapping",                   // from the EF Core model to grids
            "Editing", "Hosting",
            "Endpoints", "Paging",                              // the application's own endpoints, and their queries
            ".",                                                // the public builders
        ],
    };

    public static TheoryData<string> Projects => [.. Layers.Keys];

    [Theory]
    [MemberData(nameof(Projects))]
    public void Every_folder_is_listed_once(string project) =>
        Assert.Equal(new ProjectSources(project).Folders.Order(), Layers[project].Order());

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_folder_uses_only_the_folders_before_it(string project)
    {
        var layers = Layers[project];
        var references = FolderReferences.Of(new(project));

        var upward = references.Where(each => Array.IndexOf(layers, each.ToFolder) > Array.IndexOf(layers, each.FromFolder)).ToList();

        Assert.NotEmpty(references);
        Assert.True(upward.Count == 0, $"Move the type down, or put a contract in the lower folder:\n{string.Join('\n', upward)}");
    }

    [Fact]
    public void The_Postgres_project_names_no_client()
    {
        var mentions = new ProjectSources("GridApi.Postgres").Files
            .SelectMany(file => ClientName().Matches(File.ReadAllText(file)).Select(name => $"{Path.GetFileName(file)}: {name}"));

        Assert.Empty(mentions);
    }

    [GeneratedRegex(@"Mui|MUI|\bmui\b|AgGrid|(?i:\bag[ -]?grid|kendo|devextreme|flutter|buttondown|\breui)|Core\.Clients")]
    private static partial Regex ClientName();
}
