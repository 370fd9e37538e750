using System.Threading.Channels;
using System.Transactions;
using GridApi.Tests.Editing;
using GridApi.Tests.Harness;
using Microsoft.AspNetCore.Builder;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Library;

/// <summary>Edits inside an application that wraps each request in a transaction, and writes before and after it.</summary>
public sealed class TransactionTests
{
    private const string Deferred = """
        alter table purchases alter constraint "FK_purchases_buyers_BuyerId" deferrable initially deferred;
        alter table purchases add check ("Total" <> 13)
        """;

    private const string Stored = """
        select concat_ws(' ', (select string_agg("Name", ' ' order by "Id") from buyers where "Tenant" = 'a'), "Total", "Cost", "Title")
        from purchases where "Id" = 1
        """;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_edit_joins_the_transaction_and_undoes_only_itself(bool isAmbient)
    {
        await using var database = await TestDatabase.CreateBareAsync();
        var ended = Channel.CreateUnbounded<string>();
        var round = 0;
        await using var server = await TestHost.StartAsync(
            services => services
                .AddDbContext<StoreContext>(options => options.UseNpgsql(database.ConnectionString).AddInterceptors(new Auditor()))
                .AddGridApi<StoreContext>(api => api.Grid<Purchase>("p", grid => grid.Editable())),
            app => app.Use(async (http, next) =>
            {
                try
                {
                    var (db, query) = (http.RequestServices.GetRequiredService<StoreContext>(), http.Request.Query);
                    ended.Writer.TryWrite(await WrapAsync(db, isAmbient, ++round, query["dryRun"] == "false", () => next(http)));
                }
                catch (Exception failure)
                {
                    ended.Writer.Complete(failure);
                }
            }));
        await ServedStore.FillAsync(server, database);
        await database.ExecuteAsync(Deferred);

        (string Edit, string Query, int Status, string Stored)[] steps =
        [
            ("{'total': 5}", "", 200, "sent1 held1 5 60 desk"),
            ("{'total': 6}", "?dryRun=true", 200, "sent2 held2 5 2 desk"),
            ("{'total': 13}", "", 422, "sent3 held3 5 3 desk"),
            ("{'title': 'lamp'}", "", 409, "sent4 held4 5 4 desk"),
            ("{'buyerId': 999}", "", 422, "sent5 held5 5 5 desk"),
            ("{'total': 7}", "?dryRun=false", 200, "sent5 held5 5 5 desk"),
        ];
        foreach (var (edit, query, status, stored) in steps)
        {
            var reply = await server.WithToken("a:ann:boss").PatchAsync("p", 1, edit, query);
            var settings = await ended.Reader.ReadAsync();
            Assert.Equal((edit, status, "1h 0", stored), (edit, reply.Status, settings, await database.ScalarAsync<string>(Stored)));
        }
    }

    [Theory]
    [InlineData("""alter "Cost" type text""", "{'total': 5}", "the field 'cost'")]
    [InlineData("""alter "Cost" type text""", "{'cost': '5'}", "the field 'cost'")]
    [InlineData("""alter "Cost" type numeric using 1e40""", "{'total': 5}", "the field 'cost'")]
    [InlineData("""alter "Cost" drop not null, alter "Cost" type numeric using null""", "{'total': 5}", "the field 'cost'")]
    [InlineData("""alter "Revision" type text""", "{'total': 5}", "a column")]
    [InlineData("""alter "Id" drop identity; alter table purchases alter "Id" type text""", "{'total': 5}", "the field 'id'")]
    public async Task A_column_that_the_model_cannot_load_is_a_clear_refusal(string change, string edit, string what)
    {
        await using var database = await TestDatabase.CreateBareAsync();
        await using var server = await TestHost.StartAsync(services =>
            ServedStore.Add(services, database, api => api.Grid<Purchase>("p", grid => grid.Editable())));
        await ServedStore.FillAsync(server, database);
        var ann = server.WithToken("a:ann:boss");
        Assert.Equal(200, (await ann.PatchAsync("p", 1, "{'total': 4}")).Status);
        await database.ExecuteAsync($"alter table purchases {change}");

        // The first edit may be the one that finds the schema changed.
        Assert.Equal(503, (await ann.PatchAsync("p", 1, edit)).Status);
        (await ann.PatchAsync("p", 1, edit)).AssertProblem(503, "database_unavailable", null, $"cannot load {what} of the grid 'p'");
        Assert.Equal(4, (await ann.GetAsync(TestServer.PathOf("p", "rows/1")))["total"].GetInt32());
    }

    private static async Task<string> WrapAsync(StoreContext db, bool isAmbient, int round, bool rollsBack, Func<Task> request)
    {
        using var ambient = isAmbient ? new TransactionScope(TransactionScopeAsyncFlowOption.Enabled) : null;
        await using var transaction = isAmbient ? null : await db.Database.BeginTransactionAsync();
        await db.Database.ExecuteSqlAsync($"set local statement_timeout = '1h'");
        await db.Buyers.Where(buyer => buyer.Id == 1).ExecuteUpdateAsync(buyer => buyer.SetProperty(it => it.Name, $"sent{round}"));
        (await db.Buyers.SingleAsync(buyer => buyer.Id == 2)).Name = $"held{round}";
        var held = await db.Purchases.SingleAsync(purchase => purchase.Id == 1);

        await request();

        held.Cost = round;
        await db.SaveChangesAsync();
        await db.Database.ExecuteSqlAsync($"""
            update purchases set "BuyerId" = 998 where "Id" = 2; update purchases set "BuyerId" = 1 where "Id" = 2
            """);
        var settings = await db.Database.SqlQuery<string>($"""
            select current_setting('statement_timeout') || ' ' || current_setting('idle_in_transaction_session_timeout') as "Value"
            """).SingleAsync();
        if (!rollsBack)
        {
            ambient?.Complete();
            await (transaction?.CommitAsync() ?? Task.CompletedTask);
        }

        return settings;
    }
}
