using System.Net.Http.Json;
using GridApi.Core.Errors;
using GridApi.Tests.Harness;
using GridApi.Tests.Pooling;
using Npgsql;

namespace GridApi.Tests.Access;

/// <summary>
/// <c>auth.database</c> over a schema as PostgREST would have it, on a pool of one connection that has no rights of its own.
/// </summary>
public sealed class RowSecurityTests(RowSecurityTests.Todos todos) : IClassFixture<RowSecurityTests.Todos>
{
    private const string Ann = "{'sub': 'ann', 'role': 'authenticated'}";
    private const string Bob = "{'sub': 'bob', 'role': 'authenticated'}";
    private const string Service = "{'sub': 'job', 'role': 'service_role'}";

    private const string Schema = SupabaseRoles.Sql + """
        create schema api;
        grant usage on schema api to authenticated, manager, service_role, "x""; reset role; --";
        create table api.todos (id int primary key, user_id text not null default auth.uid(), title text);
        insert into api.todos select i, case when i % 3 = 0 then 'bob' else 'ann' end, 'todo' from generate_series(1, 3000) i;
        create table api.notes (id int primary key, user_id text not null default auth.uid(), title text, is_public bool default false);
        create table api.audit (note int, who text, role text);
        create function api.audit() returns trigger language plpgsql security definer as
            $$ begin insert into api.audit values (new.id, auth.uid(), current_setting('role')); return null; end $$;
        create trigger audit after insert on api.notes for each row execute function api.audit();
        alter table api.todos enable row level security;
        alter table api.notes enable row level security;
        create policy own on api.todos using (auth.uid() = user_id);
        create policy own on api.notes using (auth.uid() = user_id);
        create policy shown on api.notes for select using (is_public);

        create view api.mine as select id from api.todos where user_id = auth.uid();
        create view api.me as select current_user::text as role, current_setting('request.jwt.claims', true) as claims;
        create view api.prepared as select statement from pg_prepared_statements;
        create table api.staff (id int primary key, name text, salary int);
        insert into api.staff values (1, 'ann', 100), (2, 'bob', 200);
        grant all on api.todos, api.notes to authenticated, service_role;
        grant select on api.mine, api.me, api.prepared to public;
        grant select (id, name), update (name) on api.staff to authenticated;
        grant all on api.staff to manager;
        analyze;
        """;

    private const string Grids = """
        "grids": {
          "todos": { "table": "api.todos", "staleSeconds": 600, "explain": true },
          "notes": { "table": "api.notes", "editable": true },
          "mine": { "table": "api.mine", "key": "id", "staleSeconds": 600, "explain": true },
          "me": { "table": "api.me" },
          "prepared": { "table": "api.prepared" },
          "staff": {
            "table": "api.staff", "editable": true,
            "rowFilter": { "field": "name", "op": "isNotNull" },
            "editableWhen": { "field": "name", "op": "eq", "value": { "claim": "sub" } },
            "fields": { "yearly": { "sql": "salary * 12" }, "loud": { "sql": "upper(name)" } } } }
        """;

    private static readonly string Settings =
        $$"""{ {{Grids}}, {{SupabaseRoles.Auth("""{'roles': ['manager', 'authenticated', 'service_role', 'x\"; reset role; --']}""")}} }""";

    private TestServer Server => todos.Server;

    [Fact]
    public async Task Defaults_and_triggers_see_the_caller_and_policies_decide_each_write()
    {
        var created = await Server.As(Ann).PostAsync(TestServer.PathOf("notes", "rows"), new { id = 1, is_public = true });
        Assert.Equal("ann", created["user_id"].GetString());
        Assert.Equal("ann authenticated",
            await todos.Database.ScalarAsync<string>("select who || ' ' || role from api.audit where note = 1"));

        var bob = Server.As(Bob);
        Assert.Contains(1, (await bob.QueryAsync("notes")).Ids);
        (await PatchAsync(bob, "notes", 1, new { title = "mine" })).AssertProblem(403, "forbidden");
        (await bob.SendAsync(HttpMethod.Delete, TestServer.PathOf("notes", "rows/1"))).AssertProblem(403, "forbidden");
        (await bob.PostAsync(TestServer.PathOf("notes", "rows"), new { id = 2, user_id = "ann" })).AssertProblem(403, "forbidden");
    }

    [Theory]
    [InlineData("todos")]
    [InlineData("mine")]
    public async Task Counts_positions_and_groups_are_each_callers_own_however_stale_they_may_be(string grid)
    {
        foreach (var round in Enumerable.Range(0, 15))
        {
            foreach (var (claims, count, id) in new[] { (Ann, 2000, 1351), (Bob, 1000, 2703) })
            {
                var caller = Server.As(claims);
                var window = await caller.QueryAsync(
                    grid, new { start = 900, limit = 1, count = round % 2 == 0 ? "estimated" : "exact", staleSeconds = 600 });
                Assert.Equal((count, true, id), (window.RowCount, window.IsExact, window.Ids[0]));

                var totals = await caller.QueryAsync(
                    grid, new { aggregates = new[] { new { field = "id", fn = "count" } }, limit = 0, staleSeconds = 600 });
                Assert.Equal(count, totals["totals"].EnumerateObject().Single().Value.GetInt32());
            }
        }
    }

    [Fact]
    public async Task Prepared_statements_are_kept_for_each_role_in_a_schema_that_the_connection_cannot_use()
    {
        foreach (var _ in Enumerable.Range(0, 15))
        {
            Assert.Equal([3], (await Server.As(Bob).QueryAsync("todos", new { limit = 1, count = "none", sort = "title" })).Ids);
            Assert.Equal([1], (await Server.As(Service).QueryAsync("todos", new { limit = 1, count = "none", sort = "title" })).Ids);
        }

        var prepared = (await Server.As(Ann).QueryAsync("prepared")).Column("statement").Select(sql => sql.GetString()!);
        Assert.Equal(2, prepared.Count(sql => sql.Contains("\"todos\"")
            && sql.Split("ORDER BY") is [_, var order] && order.Contains("title")));
    }

    [Fact]
    public async Task A_listener_hears_of_its_own_rows_alone()
    {
        using var ann = await EventReader.OpenAsync(Server, "notes", Tokens.For(Ann));
        using var bob = await EventReader.OpenAsync(Server, "notes", Tokens.For(Bob));

        foreach (var (claims, id) in new[] { (Ann, 21), (Bob, 22) })
        {
            var row = TestServer.PathOf("notes", $"rows/{id}");
            await Server.As(claims).PostAsync(TestServer.PathOf("notes", "rows"), new { id });
            await Server.As(claims).SendAsync(HttpMethod.Patch, row, JsonContent.Create(new { title = "edited" }));
            await Server.As(claims).SendAsync(HttpMethod.Delete, row);
        }

        await Server.As(Ann).PostAsync(TestServer.PathOf("notes", "rows"), new { id = 23, is_public = true });

        // A key is told only while its row can be read, which these no longer can once they have been deleted.
        foreach (var listener in new[] { ann, bob })
        {
            var heard = new List<string>();
            while (await listener.NextAsync() is var next && next != "insert [23]")
                heard.Add(next);
            Assert.Single(heard, "delete");
            Assert.DoesNotContain(heard, each => each.Contains(listener == ann ? "22" : "21"));
        }
    }

    [Fact]
    public async Task Explain_shows_a_plan_only_where_no_policy_applies()
    {
        async Task<bool> ShowsSqlAsync(string claims, string grid) =>
            (await Server.As(claims).PostAsync(TestServer.PathOf(grid, "explain"), "{}")) is { Status: 200 } reply
            && reply.Body.TryGetProperty("plan", out _);

        Assert.True(await ShowsSqlAsync(Service, "todos"));
        Assert.False(await ShowsSqlAsync(Ann, "todos"));
        Assert.False(await ShowsSqlAsync(Ann, "mine"));
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("{'role': 'postgres'}")]
    [InlineData("{'role': 'none'}")]
    [InlineData("{'role': 'Authenticated'}")]
    [InlineData("{'role': {'name': 'authenticated'}}")]
    public async Task A_token_cannot_choose_a_role_that_is_not_listed(string claims) =>
        (await Server.As(claims).QueryAsync("me")).AssertProblem(403, "forbidden", null, "'role'");

    [Fact]
    public async Task The_role_and_the_claims_arrive_as_data()
    {
        var odd = (await Server.As("""{'role': 'x\"; reset role; --', 'name': 'O\u0027Néil $1', 'tags': ['a']}""")
            .QueryAsync("me")).Rows[0];
        var claims = System.Text.Json.JsonElement.Parse(odd.GetProperty("claims").GetString()!);
        Assert.Equal(SupabaseRoles.Odd, odd.GetProperty("role").GetString());
        Assert.Equal(("O'Néil $1", """["a"]"""), (claims.GetProperty("name").GetString(), claims.GetProperty("tags").GetRawText()));

        var several = await Server.As("{'role': ['postgres', 'authenticated', 'manager']}").QueryAsync("me");
        Assert.Equal("manager", several.Rows[0].GetProperty("role").GetString());
    }

    [Fact]
    public async Task Grants_decide_which_grids_and_fields_exist()
    {
        var manager = Server.As("{'role': 'manager'}");
        static IEnumerable<string?> Names(Reply reply, string list) =>
            reply[list].EnumerateArray().Select(it => it.GetProperty("name").GetString());

        Assert.Equal(["me", "mine", "prepared", "staff"], Names(await manager.GetAsync("/api/v1/grids"), "grids").Order());
        Assert.Equal(["id", "name", "salary", "yearly", "loud"], Names(await manager.GetAsync(TestServer.PathOf("staff")), "fields"));

        var ann = Server.As(Ann);
        var staff = await ann.GetAsync(TestServer.PathOf("staff"));
        Assert.Equal(["id", "name", "loud"], Names(staff, "fields"));
        Assert.Equal((true, false, false),
            (staff["editable"].GetBoolean(), staff["insertable"].GetBoolean(), staff["deletable"].GetBoolean()));
        Assert.Equal([1, 2], (await ann.QueryAsync("staff")).Ids);
        Assert.Equal("ANNE", (await PatchAsync(ann, "staff", 1, new { name = "anne" }))["loud"].GetString());
        (await PatchAsync(ann, "staff", 2, new { name = "rob" })).AssertProblem(403, "forbidden");
    }

    [Fact]
    public async Task Behind_a_pooler_the_next_client_of_the_backend_has_no_role_and_no_claims()
    {
        await using var pooler = await PgBouncer.StartAsync(todos.Database.ConnectionString);
        await using var server = await TestServer.StartAsync(pooler.ConnectionString, Settings);

        foreach (var (claims, count) in new[] { (Ann, 2000), (Bob, 1000) })
        {
            Assert.Equal(count, (await server.As(claims).QueryAsync("todos")).RowCount);
            Assert.Equal(201, (await server.As(claims).PostAsync(TestServer.PathOf("notes", "rows"), new { id = count })).Status);
        }

        // The pooler takes its backends in turn.
        await using var next = new NpgsqlConnection(pooler.ConnectionString + ";Pooling=false");
        await next.OpenAsync();
        await using var command = new NpgsqlCommand(
            "select concat(current_setting('role'), current_setting('request.jwt.claims', true))", next);
        foreach (var _ in Enumerable.Range(0, 4))
            Assert.Equal("none", await command.ExecuteScalarAsync());
    }

    [Theory]
    [InlineData("{'role': 'authenticated'}", "authenticated")]
    [InlineData("{}", "authenticator")]
    public async Task The_role_may_be_fixed_or_stay(string database, string role)
    {
        var settings = $$"""{ "grids": { "me": { "table": "public.me" } }, {{SupabaseRoles.Auth(database)}} }""";
        await todos.Database.ExecuteAsync("create or replace view public.me as table api.me; grant select on public.me to public");
        await using var server = await TestServer.StartAsync(SupabaseRoles.Connection(todos.Database), settings);

        var me = (await server.As(Service).QueryAsync("me")).Rows[0];
        Assert.Equal(role, me.GetProperty("role").GetString());
        Assert.Contains("\"sub\":\"job\"", me.GetProperty("claims").GetString());
    }

    [Theory]
    [InlineData("{'roleClaim': 'role'}", "auth.database.roles")]
    [InlineData("{'roles': []}", "auth.database.roles")]
    [InlineData("{'role': 'none'}", "auth.database.role")]
    [InlineData("{'role': null}", "auth.database.role")]
    [InlineData("{'role': 'manager', 'roles': ['manager']}", "either")]
    [InlineData("{'role': 'nobody'}", "'nobody' does not exist")]
    [InlineData("{'roles': ['manager', 'pg_monitor']}", "GRANT \"pg_monitor\" TO \"authenticator\"")]
    public async Task Roles_that_cannot_be_used_stop_the_start(string database, string words)
    {
        var error = await Assert.ThrowsAsync<SetupException>(
            () => TestServer.StartAsync(SupabaseRoles.Connection(todos.Database), $"{{{SupabaseRoles.Auth(database)}}}"));
        Assert.Contains(words, error.Message);
    }

    [Theory]
    [InlineData(null, "todos", "bypasses the row-level security of todos", "auth.database")]
    [InlineData("{}", "todos", "bypasses the row-level security of todos")]
    [InlineData("{'roles': ['authenticated', 'service_role']}", "todos", "'service_role' bypasses")]
    [InlineData("{'role': 'authenticated'}", "mine", "views behind mine", "security_invoker")]
    [InlineData("{'role': 'authenticated'}", "todos")]
    [InlineData(null, "staff")]
    public async Task The_start_warns_of_policies_that_are_bypassed(string? database, string table, params string[] words)
    {
        using var log = new WarningLog();
        var auth = database is null ? Tokens.Auth : SupabaseRoles.Auth(database);
        await using var server = await TestServer.StartAsync(
            todos.Database, $$"""{ "grids": { "{{table}}": { "table": "api.{{table}}" } }, {{auth}} }""", log.AddTo);

        Assert.Equal(words.Length > 0 ? 1 : 0, log.Lines.Count);
        Assert.All(words, word => Assert.Contains(word, log.Lines.Single()));
    }

    private static Task<Reply> PatchAsync(TestServer caller, string grid, int key, object cells) =>
        caller.SendAsync(HttpMethod.Patch, TestServer.PathOf(grid, $"rows/{key}?dryRun=true"), JsonContent.Create(cells));

    public sealed class Todos : IAsyncLifetime
    {
        public TestDatabase Database { get; private set; } = null!;

        public TestServer Server { get; private set; } = null!;

        public async ValueTask InitializeAsync()
        {
            Database = await TestDatabase.CreateBareAsync(Schema);
            Server = await TestServer.StartAsync(SupabaseRoles.Connection(Database), Settings);
        }

        public async ValueTask DisposeAsync()
        {
            await (Server?.DisposeAsync() ?? default);
            await (Database?.DisposeAsync() ?? default);
        }
    }
}
