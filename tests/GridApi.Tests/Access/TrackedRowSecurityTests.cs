using GridApi.Postgres.Tracking;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Access;

/// <summary>A change log holds copies of every user's rows, so under <c>auth.database</c> nothing may come from it unchecked.</summary>
public sealed class TrackedRowSecurityTests : IAsyncLifetime
{
    private const string Ann = "{'sub': 'ann', 'role': 'authenticated'}";
    private const string Bob = "{'sub': 'bob', 'role': 'authenticated'}";
    private const string Service = "{'sub': 'job', 'role': 'service_role'}";

    private const string Schema = SupabaseRoles.Sql + """
        create table todos (id int primary key, user_id text not null, points int not null default 1);
        insert into todos select i, case when i % 3 = 0 then 'bob' else 'ann' end from generate_series(1, 3000) i;
        alter table todos enable row level security;
        create policy own on todos using (auth.uid() = user_id);
        grant all on todos to authenticated, service_role;
        analyze todos;
        """;

    private static readonly string Settings =
        $$"""{ "grids": { "todos": {} }, {{SupabaseRoles.Auth("{'roles': ['authenticated', 'service_role']}")}} }""";

    private TestDatabase database = null!;

    public async ValueTask InitializeAsync()
    {
        // The grant is the most that a careless setup could give, and the log's own policy must still hold.
        var log = new ChangeLogScript("public", "todos").Install(["id", "user_id", "points"], reader: null);
        database = await TestDatabase.CreateBareAsync($"{Schema} {log} grant select on all tables in schema public to authenticated;");
    }

    public ValueTask DisposeAsync() => database.DisposeAsync();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Counts_positions_and_totals_stay_each_callers_own_under_writes(bool connectsAsOwner)
    {
        await using var server = await TestServer.StartAsync(
            connectsAsOwner ? database.ConnectionString : SupabaseRoles.Connection(database), Settings);
        var query = new { start = 900, limit = 1, count = "exact", aggregates = new[] { new { field = "points", fn = "sum" } } };

        for (var round = 1; round <= 6; round++)
        {
            foreach (var (claims, where) in new[] { (Service, "true"), (Ann, "user_id = 'ann'"), (Bob, "user_id = 'bob'") })
            {
                var reply = await server.As(claims).QueryAsync("todos", query);
                Assert.Equal(
                    await database.ScalarAsync<string>(
                        $"select concat_ws(' ', count(*), (array_agg(id order by id))[901], sum(points)) from todos where {where}"),
                    $"{reply.RowCount} {reply.Ids[0]} {reply["totals"].GetProperty("points_sum")}");
            }

            await database.ExecuteAsync(
                $"insert into todos values (-{round}, 'bob', 50); update todos set user_id = 'bob' where id = {round}");
        }
    }

    [Fact]
    public async Task The_log_gives_and_replays_only_the_keys_of_a_listeners_own_rows()
    {
        await using var server = await TestServer.StartAsync(database, Settings);
        using var events = await EventReader.OpenAsync(server, "todos", Tokens.For(Ann));
        await database.ExecuteAsync("insert into todos values (4001, 'ann')");
        await events.ExpectAsync("insert [4001]");
        var id = events.LastId;
        Assert.NotNull(id);

        await database.ExecuteAsync("insert into todos values (4002, 'bob')");
        await database.ExecuteAsync("insert into todos values (4003, 'bob'), (4004, 'ann')");

        await events.ExpectAsync("insert [4004]");
        using var resumed = await EventReader.OpenAsync(server, "todos", Tokens.For(Ann), id);
        await resumed.ExpectAsync("insert [4004]");
    }
}
