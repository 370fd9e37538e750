using System.Text;
using System.Text.RegularExpressions;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Access;

/// <summary>A database and a server of their own, which answer probes in a form that can be compared with another's.</summary>
public sealed partial class World(TestDatabase database, TestServer server) : IAsyncDisposable
{
    private const string Reset = """{"schema": "public", "table": "docs", "action": "reset"}""";

    /// <summary>A token that no policy holds back.</summary>
    public static string Admin { get; } = Tokens.For("{'tenant': [1, 2], 'role': 'admin', 'db': 'service_role'}");

    public TestServer Server => server;

    private Dictionary<string, string> Saved { get; } = [];

    public static async Task<World> StartAsync(string patch, string sql = "", bool handsCallerToDatabase = false)
    {
        var database = await TestDatabase.CreateAsync(PolicyCase.Sql + sql);
        var server = handsCallerToDatabase
            ? await TestServer.StartAsync(SupabaseRoles.Connection(database), PolicyCase.DatabaseSettings(patch, database.ConnectionString))
            : await TestServer.StartAsync(database, PolicyCase.Settings(patch));
        var world = new World(database, server);
        foreach (var grid in new[] { "docs", "teams" })
        {
            var reply = await world.Server.WithToken(Admin)
                .PostAsync(TestServer.PathOf(grid, "filters"), new { name = "first", filter = "id < 4", shared = true });
            world.Saved[grid] = reply.Status == 201 ? reply["id"].GetString()! : $"{Guid.Empty}";
        }

        return world;
    }

    public async Task<(int Status, string Text)> AskAsync(Probe probe, string? token, bool isRefused = false)
    {
        if (probe.Listens && !isRefused)
            return (200, await ListenAsync(probe.Grid!, token));

        var id = Saved.GetValueOrDefault(probe.Grid ?? "");
        using var body = probe.Body is null
            ? null
            : new StringContent(probe.Body.Replace("{id}", id).Replace('\'', '"'), Encoding.UTF8, probe.MediaType);
        var reply = await server.WithToken(token).SendAsync(new(probe.Method), probe.Url.Replace("{id}", id), body);
        return (reply.Status, Incidental().Replace(reply.Text, ""));
    }

    public Task<string> RowsAsync() => database.ScalarAsync<string>("select coalesce(json_agg(docs order by id)::text, '') from docs");

    public async ValueTask DisposeAsync()
    {
        await server.DisposeAsync();
        await database.DisposeAsync();
    }

    /// <summary>All that is heard of an edit to each tenant's row. A reset marks the end.</summary>
    private async Task<string> ListenAsync(string grid, string? token)
    {
        await database.ExecuteAsync("update docs set title = 'unheard' where id in (1, 4)");
        using var events = await EventReader.OpenAsync(server, grid, token);
        foreach (var key in new[] { 4, 1 })
        {
            using var body = new StringContent($$"""{"title": "heard by {{grid}}"}""", Encoding.UTF8, "application/json");
            await server.WithToken(Admin).SendAsync(HttpMethod.Patch, TestServer.PathOf("raw_docs", $"rows/{key}"), body);
        }

        await database.ExecuteAsync($"notify gridapi, '{Reset}'; notify gridapi, '{Reset.Replace("docs", "teams")}'");
        var heard = new List<string>();
        while (await events.NextAsync() is var next and not ("reset" or ""))
            heard.Add(next);
        return string.Join("; ", heard);
    }

    /// <summary>Ids, times, versions and a cursor's digest, which differ between any two worlds.</summary>
    [GeneratedRegex(
        """[0-9a-f]{8}-[0-9a-f-]{27}|,"(_version|createdAt|updatedAt)":"[^"]*"|(?<="(next|previous)":"[\w-]*)[\w-]{12}(?=\x22)""")]
    private static partial Regex Incidental();
}
