using GridApi.Tests.Editing;
using GridApi.Tests.Harness;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Migrations.Operations;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Library;

public sealed class EventTests
{
    private static readonly Dictionary<string, Func<StoreContext, IQueryable<Purchase>>> Queries = new()
    {
        ["own columns"] = db => db.Purchases.Where(it => it.Total > 50 && it.Stage != Stage.Draft && it.Title != "\nFROM x AS y"),
        ["a join"] = db => db.Purchases.Where(it => it.Total > 50 && it.Buyer!.Name != "nobody"),
        ["a subquery"] = db => db.Purchases.Where(it => it.Total > 50 && db.Buyers.Any(buyer => buyer.Id == it.BuyerId)),
        ["a limit"] = db => db.Purchases.Where(it => it.Total > 50).OrderBy(it => it.Id).Take(5),
    };

    [Theory]
    [InlineData("own columns", "")]
    [InlineData("a join", "delete")]
    [InlineData("a subquery", "delete")]
    [InlineData("a limit", "update delete")]
    public async Task Another_tenants_writes_are_heard_only_where_the_query_cannot_be_judged(string query, string heard)
    {
        await using var database = await TestDatabase.CreateBareAsync();
        await using var server = await TestHost.StartAsync(services => ServedStore.Add(services, database, api => api
            .Grid<Purchase>("purchases", grid => grid.Editable())
            .Grid("large", Queries[query])));
        await ServedStore.FillAsync(server, database);
        var (ann, bo) = (server.WithToken("a:ann:boss"), server.WithToken("b:bo:boss"));
        using var events = await EventReader.OpenAsync(server, "large", "a:ann:boss");

        Assert.Equal(200, (await bo.PatchAsync("purchases", 4, "{'cost': 2}")).Status);
        Assert.Equal(204, (await bo.DeleteAsync("purchases", 4)).Status);
        Assert.Equal(200, (await ann.PatchAsync("purchases", 1, "{'cost': 2}")).Status);
        await events.ExpectAsync([.. heard.Split(' ', StringSplitOptions.RemoveEmptyEntries), "update [1]"]);

        Assert.Equal(200, (await ann.PatchAsync("purchases", 1, "{'total': 5}")).Status);
        await events.ExpectAsync("update");
    }

    [Fact]
    public async Task A_migration_moves_an_open_stream_to_the_log_which_replays_only_the_tenants_rows()
    {
        await using var database = await TestDatabase.CreateBareAsync();
        await using var server = await TestHost.StartAsync(services => ServedStore.Add(services, database, api => api
            .Grid<Purchase>("purchases", grid => grid.Editable())
            .Grid("large", Queries["own columns"])));
        await ServedStore.FillAsync(server, database);
        using var events = await EventReader.OpenAsync(server, "large", "a:ann:boss");

        var migration = new MigrationBuilder(null).AddGridChangeLog("purchases", ["Id", "Tenant", "Title", "Total", "Stage", "IsDeleted"]);
        await database.ExecuteAsync(string.Concat(migration.Operations.Cast<SqlOperation>().Select(operation => operation.Sql)));
        await events.ExpectAsync("reset");
        var id = events.LastId;

        Assert.Equal(204, (await server.WithToken("b:bo:boss").DeleteAsync("purchases", 4)).Status);
        Assert.Equal(200, (await server.WithToken("a:ann:boss").PatchAsync("purchases", 1, "{'cost': 2}")).Status);
        await events.ExpectAsync("update [1]");
        using var resumed = await EventReader.OpenAsync(server, "large", "a:ann:boss", id);
        await resumed.ExpectAsync("update [1]");
    }

    [Fact]
    public async Task A_table_in_another_schema_is_judged_too()
    {
        await using var database = await TestDatabase.CreateBareAsync();
        await database.ExecuteAsync(""""
            create schema "Back ""Office""";
            create table "Back ""Office""".memos ("Id" int primary key, "IsOpen" bool not null);
            insert into "Back ""Office""".memos values (1, false), (2, true), (3, true)
            """");
        await using var server = await TestHost.StartAsync(services => services
            .AddDbContext<MemoContext>(options => options.UseNpgsql(database.ConnectionString))
            .AddGridApi<MemoContext>(api => api
                .Grid<Memo>("memos", grid => grid.Editable())
                .Grid("open", db => db.Set<Memo>().Where(memo => memo.IsOpen))));
        using var events = await EventReader.OpenAsync(server, "open");

        await server.DeleteAsync("memos", 1);
        await server.PatchAsync("memos", 2, "{'isOpen': false}");
        await server.DeleteAsync("memos", 3);
        await events.ExpectAsync("update", "delete");
    }

    private sealed class Memo
    {
        public int Id { get; set; }

        public bool IsOpen { get; set; }
    }

    private sealed class MemoContext(DbContextOptions<MemoContext> options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) =>
            modelBuilder.Entity<Memo>().ToTable("memos", "Back \"Office\"");
    }
}
