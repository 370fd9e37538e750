using System.Net.Http.Json;
using GridApi.Tests.Harness;
using Npgsql;

namespace GridApi.Tests.Access;

/// <summary>What <c>auth.database</c> costs on the wire, against a server that is the same without it.</summary>
public sealed class IdentityCostTests
{
    private const int Repeats = 10;

    private const string Schema = SupabaseRoles.Sql + """
        create table todos (id int primary key, user_id text, done int) with (autovacuum_enabled = off);
        insert into todos select i, 'ann', i % 2 from generate_series(1, 300) i;
        alter table todos enable row level security;
        create policy own on todos using (user_id = coalesce(auth.uid(), 'ann'));
        grant all on todos to authenticated;
        analyze todos;
        """;

    private static readonly Dictionary<string, Func<TestServer, Task<Reply>>> Requests = new()
    {
        ["window"] = server => server.QueryAsync("todos", new { limit = 10, count = "none" }),
        ["counted window"] = server => server.QueryAsync("todos", new { filter = "done = 1", limit = 10, count = "exact" }),
        ["groups"] = server => server.QueryAsync("todos", new { groupBy = "done" }),
        ["facets"] = server => server.PostAsync(TestServer.PathOf("todos", "facets"), """{"facets": ["user_id"]}"""),
        ["row"] = server => server.GetAsync(TestServer.PathOf("todos", "rows/1")),
        ["export"] = server => server.GetAsync(TestServer.PathOf("todos", "export")),
        ["edit"] = server => server.SendAsync(
            HttpMethod.Patch, TestServer.PathOf("todos", "rows/1?dryRun=true"), JsonContent.Create(new { done = 7 })),
    };

    [Fact]
    public async Task Handing_the_caller_to_the_database_adds_no_round_trip()
    {
        await using var database = await TestDatabase.CreateBareAsync(Schema);
        var (member, connection) = await database.CreateRoleAsync();
        await database.ExecuteAsync($"grant authenticated to {member}");
        var pooled = new NpgsqlConnectionStringBuilder(connection) { MaxPoolSize = 1 }.ConnectionString;

        var without = await CountAsync(pooled, Tokens.Auth);
        var with = await CountAsync(pooled, SupabaseRoles.Auth("{'role': 'authenticated'}"));

        Assert.Equal(1, with["window"]);
        Assert.Equal(without, with);
    }

    private static async Task<Dictionary<string, double>> CountAsync(string connection, string auth)
    {
        await using var proxy = new CountingProxy(connection);
        await using var server = await TestServer.StartAsync(
            proxy.ConnectionString, $$"""{ "grids": { "todos": { "editable": true } }, "schemaPollSeconds": 0, {{auth}} }""");
        var counts = new Dictionary<string, double>();
        foreach (var (name, send) in Requests)
        {
            // The first requests prepare their statements.
            await RepeatAsync(send, server, 2 * Repeats);
            var before = proxy.RoundTrips;
            await RepeatAsync(send, server, Repeats);

            // A transaction may end after its reply has been sent, and so be counted with the next request.
            counts[name] = Math.Round((double)(proxy.RoundTrips - before) / Repeats);
        }

        return counts;
    }

    private static async Task RepeatAsync(Func<TestServer, Task<Reply>> send, TestServer server, int times)
    {
        for (var time = 0; time < times; time++)
            Assert.Equal(200, (await send(server.As("{}"))).Status);
    }
}
