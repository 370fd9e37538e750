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

/// <summary>Writes a grids.json that serves just what the database would serve without one.</summary>
internal static class StarterSettings
{
    private static readonly JsonSerializerOptions Readable =
        new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static async Task WriteAsync(string connection, TextWriter output, string? schema = null, CancellationToken ct = default)
    {
        await using var database = new Database(ConnectionSources.Create(connection));
        var catalog = await GridLoader.ReadCatalogAsync(database, new(), ct);
        var grids = GridBuilder.Build(catalog, new()).Select(grid => Member(grid.Name, Describe(catalog, grid)));
        var settings = new JsonObject { ["$schema"] = schema ?? SettingsSchema.InstalledUrl, ["grids"] = new JsonObject(grids) };
        await output.WriteLineAsync(settings.ToJsonString(Readable).AsMemory(), ct);
    }

    private static JsonObject Describe(Catalog catalog, Grid grid)
    {
        var settings = new JsonObject { ["table"] = Text(NameOf(catalog, grid.Table)) };
        if (grid.Key.Count > 0 && grid.Key.All(field => field.Type.IsOrdered))
        {
            settings["key"] = new JsonArray([.. grid.Key.Select(field => Text(field.Name))]);
        }

        settings["fields"] = new JsonObject(grid.Fields.Select(field => Member(field.Name, field.Name == field.Column
            ? new JsonObject { ["label"] = Text(field.Label) }
            : new JsonObject { ["column"] = Text(field.Column!), ["label"] = Text(field.Label) })));
        return settings;
    }

    // Quotes are needed only where a dot in some name makes the unquoted form mean another table.
    private static string NameOf(Catalog catalog, Table table) =>
        $"{table.Schema}.{table.Name}" is var plain && TableFinder.Find(catalog, plain, InputPath.Root) == table
            ? plain
            : SqlNames.Of(table);

    private static JsonNode Text(string text) => EnvironmentExpander.Escape(text);

    private static KeyValuePair<string, JsonNode?> Member(string name, JsonNode value) => new(name, value);
}
