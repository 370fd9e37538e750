using System.Security.Claims;
using GridApi.EntityFrameworkCore;
using GridApi.Tests.Access;
using GridApi.Tests.Harness;
using Microsoft.AspNetCore.Builder;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Library;

/// <summary>An application that connects as the tables' owner, and hands its own user to PostgreSQL.</summary>
public sealed class RowSecurityTests
{
    private const string Schema = SupabaseRoles.Sql + """
        create table "Todos" ("Id" int primary key, "Owner" text not null default auth.uid(), "Title" text);
        create table "Secrets" ("Id" int primary key);
        insert into "Todos" values (1, 'ann', 'a'), (2, 'bob', 'b'), (3, 'ann', 'c');
        alter table "Todos" enable row level security;
        create policy own on "Todos" using ("Owner" = auth.uid());
        create policy managed on "Todos" for select to manager using (auth.jwt() ->> 'role' = 'manager');
        grant all on "Todos" to authenticated;
        grant select on "Todos", "Secrets" to manager;
        """;

    private const string WhoAmI = """select concat(current_setting('role'), current_setting('request.jwt.claims', true)) as "Value" """;

    [Fact]
    public async Task Policies_and_grants_hold_for_the_applications_user()
    {
        await using var database = await TestDatabase.CreateBareAsync(Schema);
        await using var server = await TestHost.StartAsync(
            services => AddGrids(services, database, api =>
                api.UseRowLevelSecurity(["authenticated", "manager"], user => user.FindFirstValue(ClaimTypes.Role))),
            app => app.MapPost("/own", (GridRequest request, TodoContext db) => db.Todos.ToGridPageAsync(request)));
        var ann = server.WithToken("t:ann:authenticated");
        var bob = server.WithToken("t:bob:authenticated");
        var manager = server.WithToken("t:mia:manager");

        Assert.Equal([1, 3], (await ann.QueryAsync("todos")).Ids);
        Assert.Equal([2], (await bob.QueryAsync("todos")).Ids);
        Assert.Equal([1, 2, 3], (await manager.QueryAsync("todos")).Ids);
        Assert.Equal([2], (await bob.PostAsync("/own", "{}")).Ids);
        Assert.Equal([1, 3], (await ann.PostAsync("/own", "{}")).Ids);
        (await server.WithToken("t:eve:postgres").QueryAsync("todos")).AssertProblem(403, "forbidden");

        Assert.Equal(200, (await manager.QueryAsync("secrets")).Status);
        (await ann.GetAsync(TestServer.PathOf("secrets"))).AssertProblem(403, "forbidden");
        Assert.False((await manager.GetAsync(TestServer.PathOf("todos")))["editable"].GetBoolean());

        Assert.Equal("bob", (await bob.PostAsync(TestServer.PathOf("todos", "rows"), new { id = 4 }))["owner"].GetString());
        (await bob.PostAsync(TestServer.PathOf("todos", "rows"), new { id = 5, owner = "ann" })).AssertProblem(403, "forbidden");
        (await bob.SendAsync(HttpMethod.Delete, TestServer.PathOf("todos", "rows/1"))).AssertProblem(404, "not_found");
    }

    [Fact]
    public async Task The_applications_own_transaction_gets_its_role_back_after_an_edit()
    {
        var after = new TaskCompletionSource<string>();
        await using var database = await TestDatabase.CreateBareAsync(Schema);
        await using var server = await TestHost.StartAsync(
            services => AddGrids(services, database, api => api.UseRowLevelSecurity("authenticated")),
            app => app.Use(async (http, next) =>
            {
                var db = http.RequestServices.GetRequiredService<TodoContext>();
                await using var transaction = await db.Database.BeginTransactionAsync();
                await next(http);
                after.TrySetResult(await db.Database.SqlQueryRaw<string>(WhoAmI).SingleAsync());
            }));

        var created = await server.WithToken("t:ann:any").PostAsync(TestServer.PathOf("todos", "rows"), new { id = 4 });

        Assert.Equal("ann", created["owner"].GetString());
        Assert.Equal("none", await after.Task.WaitAsync(TimeSpan.FromSeconds(30)));
        (await server.QueryAsync("todos")).AssertProblem(403, "forbidden");
    }

    [Fact]
    public async Task An_owner_that_bypasses_the_policies_is_warned_of()
    {
        using var log = new WarningLog();
        await using var database = await TestDatabase.CreateBareAsync(Schema);
        await using var server = await TestHost.StartAsync(services => log.AddTo(AddGrids(services, database, _ => { })));

        Assert.Equal([1, 2, 3], (await server.QueryAsync("todos")).Ids);
        Assert.Single(log.Lines, line => line.Contains("row-level security of todos") && line.Contains("UseRowLevelSecurity"));
    }

    private static IServiceCollection AddGrids(
        IServiceCollection services, TestDatabase database, Action<GridApiBuilder<TodoContext>> secure) =>
        services
            .AddDbContext<TodoContext>(options => options.UseNpgsql(database.ConnectionString))
            .AddGridApi<TodoContext>(api => secure(api.Grid<Todo>("todos", grid => grid.Editable()).Grid<Secret>("secrets")));

    public sealed class Todo
    {
        public int Id { get; set; }

        public string? Owner { get; set; }

        public string? Title { get; set; }
    }

    public sealed class Secret
    {
        public int Id { get; set; }
    }

    public sealed class TodoContext(DbContextOptions<TodoContext> options) : DbContext(options)
    {
        public DbSet<Todo> Todos => Set<Todo>();

        public DbSet<Secret> Secrets => Set<Secret>();

        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            modelBuilder.Entity<Todo>().Property(todo => todo.Id).ValueGeneratedNever();
            modelBuilder.Entity<Todo>().Property(todo => todo.Owner).HasDefaultValueSql("auth.uid()");
        }
    }
}
