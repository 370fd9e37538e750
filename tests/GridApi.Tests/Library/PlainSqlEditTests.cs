using GridApi.Tests.Editing;
using GridApi.Tests.Harness;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Library;

/// <summary>Writes that plain SQL makes, through an application's context.</summary>
public sealed class PlainSqlEditTests
{
    private const string Schema = """
        create table cards (
            "Id" serial primary key, "Rank" int not null unique deferrable constraint rank_positive check ("Rank" > 0),
            "State" text not null default 'new', "IsGone" bool not null);
        insert into cards values (101, 1, 'new', false), (102, 2, 'new', false), (103, 3, 'kept', false);
        create function soften() returns trigger language plpgsql as $$ begin
            update cards set "IsGone" = true where "Id" = old."Id" and "State" <> 'kept'; return null; end $$;
        create trigger soften before delete on cards for each row execute function soften();
        """;

    [Fact]
    public async Task A_soft_delete_by_a_trigger_is_kept_and_a_declined_one_is_forbidden()
    {
        await using var database = await TestDatabase.CreateBareAsync(Schema);
        await using var server = await StartAsync(database.ConnectionString);

        var batch = await server.ChangeAsync(
            "cards", "{'action': 'delete', 'key': 101}, {'action': 'update', 'key': 102, 'values': {'rank': 9}}");

        Assert.Equal(200, batch.Status);
        (await server.DeleteAsync("cards", 103)).AssertProblem(403, "forbidden");
        Assert.Equal([101], await database.ListAsync<int>("""select "Id" from cards where "IsGone" """));
    }

    [Fact]
    public async Task Defaults_deferrable_constraints_and_checks_work_as_on_the_server()
    {
        await using var database = await TestDatabase.CreateBareAsync(Schema);
        await using var server = await StartAsync(database.ConnectionString);

        var swapped = await server.ChangeAsync(
            "cards", "{'action': 'update', 'key': 101, 'values': {'rank': 2}}, {'action': 'update', 'key': 102, 'values': {'rank': 1}}");

        Assert.Equal([101, 102], swapped.Ids);
        Assert.Equal("new", (await server.InsertAsync("cards", "{'rank': 7, 'state': null}"))["state"].GetString());
        (await server.InsertAsync("cards", "{'rank': 8, 'isGone': null}")).AssertCells("isGone");
        (await server.PatchAsync("cards", 101, "{'rank': 0}")).AssertProblem(422, "invalid_row", "rank", "rank_positive");
    }

    [Fact]
    public async Task An_edit_is_saved_after_the_database_closed_the_idle_connections()
    {
        await using var database = await TestDatabase.CreateBareAsync(Schema);
        await using var server = await StartAsync(database.ConnectionString + ";Application Name=cards");
        Assert.Equal(200, (await server.PatchAsync("cards", 101, "{'rank': 8}")).Status);
        await database.ExecuteAsync("""
            select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = current_database() and application_name = 'cards'
            """);

        Assert.Equal(9, (await server.PatchAsync("cards", 101, "{'rank': 9}"))["rank"].GetInt32());
    }

    private static Task<TestServer> StartAsync(string connection) => TestHost.StartAsync(services => services
        .AddDbContext<Deck>(options => options.UseNpgsql(connection))
        .AddGridApi<Deck>(api => api.Grid<Card>("cards", grid => grid.Editable())));

    internal sealed class Card
    {
        public int Id { get; set; }

        public int Rank { get; set; }

        public string State { get; set; } = null!;

        public bool IsGone { get; set; }
    }

    internal sealed class Deck(DbContextOptions<Deck> options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.Entity<Card>()
            .ToTable("cards").HasQueryFilter(card => !card.IsGone).Property(card => card.State).HasDefaultValue("new");
    }
}
