using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using GridApi.AspNetCore.Runtime;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Core.Settings;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Replicas;
using GridApi.Postgres.Sql;

namespace GridApi.Server.Hosting;

/// <summary>
/// Writes a grids.json that serves just what the database would serve without one. Each grid takes one line, which holds only what
/// differs from the defaults and the guessed display field.
/// </summary>
internal static class StarterSettings
{
    private static readonly JsonSerializerOptions OneLine = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Writes the file, and returns the lines that say which tables were skipped.</summary>
    public static async Task<List<string>> WriteAsync(
        string connection, TextWriter output, string? reference = null, string[]? schemas = null, CancellationToken ct = default)
    {
        await using var database = new Database(ConnectionSources.Create(connection));
        var settings = new ApiSettings { Discovery = new DiscoverySettings().WithSchemas(schemas ?? []) };
        var served = await GridLoader.LoadAsync(database, settings, ct);

        // The file names no schemas, so that it stays a list of all that is served.
        var catalog = served.Catalog with { ServedSchemas = [] };
        var grids = served.Unrestricted.Select(grid => $"\n    {Format(grid.Name)}: {Format(Describe(catalog, grid))}");
        var text = $$"""
            {
              "$schema": {{Format(reference ?? SettingsSchema.InstalledUrl)}},
              "defaults": {},
              "grids": {{{string.Join(',', grids)}}
              }
            }
            """;
        await output.WriteLineAsync(text.AsMemory(), ct);
        return SkippedTables.Describe(served.Catalog, settings, served.Unrestricted);
    }

    private static JsonObject Describe(Catalog catalog, Grid grid)
    {
        var settings = new JsonObject();
        if (TableFinder.TryFind(catalog, grid.Name) != grid.Table)
        {
            settings["table"] = Text(NameOf(catalog, grid.Table));
        }

        if (grid.Display is { } display)
        {
            settings["display"] = Text(display.Name);
        }

        var renamed = grid.Fields.Where(field => field.Name != field.Column).ToList();
        if (renamed.Count > 0)
        {
            settings["fields"] =
                new JsonObject(renamed.Select(field => Member(field.Name, new JsonObject { ["column"] = Text(field.Column!) })));
        }

        return settings;
    }

    private static string Format(JsonNode node) => node.ToJsonString(OneLine);

    // Quotes are needed only where a dot in some name makes the unquoted form mean another table.
    private static string NameOf(Catalog catalog, Table table) =>
        $"{table.Schema}.{table.Name}" is var plain && TableFinder.Find(catalog, plain, InputPath.Root) == table
            ? plain
            : SqlNames.Of(table);

    private static JsonNode Text(string text) => EnvironmentExpander.Escape(text);

    private static KeyValuePair<string, JsonNode?> Member(string name, JsonNode value) => new(name, value);
}
