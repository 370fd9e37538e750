using System.Text;
using GridApi.Tests.Access;
using GridApi.Tests.Commands;
using GridApi.Tests.Editing;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Samples;

/// <summary>Runs the sample's own program, and uses it only through its routes.</summary>
public sealed class ShopTests
{
    private const string Bearer = "--Authentication:Schemes:Bearer:";

    [Fact]
    public async Task The_shop_keeps_tenants_apart_audits_edits_and_serves_its_extensions()
    {
        await using var database = await TestDatabase.CreateBareAsync();
        var process = new GridApiProcess(
            "dotnet",
            [
                Path.Combine(Repository.Root, "samples/Shop/bin", Repository.Configuration, "net10.0/Shop.dll"),
                "--urls=http://127.0.0.1:0", "--Logging:LogLevel:Default=None",
                "--Logging:LogLevel:Microsoft.Hosting=Information", $"--ConnectionStrings:Shop={database.ConnectionString}",
                $"{Bearer}ValidIssuer=tests", $"{Bearer}ValidAudiences:0=grids", $"{Bearer}SigningKeys:0:Issuer=tests",
                $"{Bearer}SigningKeys:0:Value={Convert.ToBase64String(Encoding.UTF8.GetBytes(Tokens.Key))}",
            ]);
        await using var shop = await process.ConnectAsync();
        var (ann, bob) = (shop.As("{'tenant': 'north', 'role': 'manager'}"), shop.As("{'tenant': 'north', 'sub': 'bob'}"));
        var stranger = shop.As("{'tenant': 'south', 'role': 'manager'}");

        await FillAsync(ann);
        await AssertRulesAsync(ann, stranger);
        await AssertExtensionsAsync(ann, bob);

        Assert.Equal((401, 403), ((await shop.QueryAsync("orders")).Status, (await bob.QueryAsync("audit")).Status));
        Assert.Equal(3, await database.ScalarAsync<long>("""select count(*) from "Orders" where "Tenant" = 'north'"""));
        Assert.Equal(
            ["Added Customer", "Added Customer", "Added Order", "Added Order", "Added Order", "Deleted Order 3", "Modified Customer 1"],
            (await ann.QueryAsync("audit")).Column("change").Select(change => change.GetString()));
    }

    [Fact]
    public void The_librarys_page_shows_the_samples_code() => DocExamples.AssertTakenFrom("docs/library.md", "samples/Shop/Program.cs");

    private static async Task FillAsync(TestServer ann)
    {
        List<Reply> replies = [];
        foreach (var name in new[] { "Ada Byron", "Mary Somerville" })
            replies.Add(await ann.InsertAsync("customers", $"{{'fullName': '{name}', 'address.city': 'London', 'address.country': 'GB'}}"));
        foreach (var (status, total, seller) in new[] { ("New", 100, "ann"), ("Paid", 40, "bob"), ("New", 7, "ann") })
        {
            replies.Add(await ann.InsertAsync(
                "orders", $"{{'customerId': 1, 'status': '{status}', 'total': {total}, 'placedOn': '2020-01-02', 'seller': '{seller}'}}"));
        }

        replies.Add(await ann.DeleteAsync("orders", "#00003"));
        replies.Add(await ann.PatchAsync("customers", 1, "{'address.city': 'Ockham'}"));
        Assert.All(replies, reply => Assert.True(reply.Status < 300, reply.ToString()));
    }

    private static async Task AssertRulesAsync(TestServer ann, TestServer stranger)
    {
        foreach (var grid in new[] { "customers", "orders", "sales", "audit" })
            Assert.Empty((await stranger.QueryAsync(grid)).Rows);

        (await stranger.InsertAsync("orders", "{'customerId': 1, 'total': 0}")).AssertCells("customerId", "total");
        (await ann.PatchAsync("customers", 1, "{'fullName': 'Ada'}")).AssertCells("fullName");
        Assert.Equal([1], (await ann.QueryAsync("customers", new { filter = "spent = 140" })).Ids);
        Json.AssertEqual("""{"id": 1, "customer": "Ada Byron", "revenue": 140}""", (await ann.QueryAsync("sales")).Rows[0]);
    }

    private static async Task AssertExtensionsAsync(TestServer ann, TestServer bob)
    {
        async Task<string> OrdersAsync(object query) => string.Join(' ', (await bob.QueryAsync("orders", query)).Column("id"));

        Assert.Equal("#00001", await OrdersAsync(new { filter = new { unpaidFor = 30 } }));
        Assert.Equal("#00001", await OrdersAsync(new { filter = "total ABOUT 95 AND placedOn < @taxYearStart" }));
        Assert.Equal("#00002", await OrdersAsync(new { filter = "seller = @me" }));
        Assert.Equal("#00002", await OrdersAsync("""{"dialect": "form", "filter": {"status": "Paid", "seller": null}}"""));
        Assert.Equal([2], (await bob.QueryAsync("customers", new { filter = "lastName LONGER THAN 5" })).Ids);
        Json.AssertEqual(
            """{"total_p90": 100}""", (await bob.QueryAsync("orders", """{"aggregates": [{"field": "total", "fn": "p90"}]}"""))["totals"]);
        var means = await bob.QueryAsync("orders", """{"aggregates": [{"field": "total", "fn": "meanPrice"}]}""");
        Assert.Equal(70, means["totals"].GetProperty("total_meanPrice").GetDecimal());
        Assert.Equal((2, 1), ((await ann.QueryAsync("sales")).Rows.Length, (await bob.QueryAsync("sales")).Rows.Length));
    }
}
