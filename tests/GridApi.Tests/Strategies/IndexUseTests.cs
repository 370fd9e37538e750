using System.Text.Json;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Strategies;

/// <summary>The benchmark's table, smaller. Each plan must take its rows from the index, and never from a scan of the table.</summary>
public class IndexUseTests(IndexUseTests.Orders orders) : IClassFixture<IndexUseTests.Orders>
{
    [Theory]
    [InlineData("""{"sort":"shipped_on"}""", "orders_shipped_on_id_idx")]
    [InlineData("""{"sort":"-shipped_on"}""", "orders_shipped_on_id_idx")]
    [InlineData("""{"sort":[{"field":"shipped_on","nulls":"last"}]}""", "orders_shipped_on_id_idx")]
    [InlineData("""{"filter":"status = 'paid' AND ordered_at < '2023-01-01'","sort":"-ordered_at"}""", "orders_status_ordered_at_id_idx")]
    [InlineData("""{"filter":{"field":"customer","op":"contains","value":"ABC12"}}""", "orders_customer_idx")]
    [InlineData("""{"filter":{"area":{"type":"Polygon","coordinates":[[[0,0],[2,0],[2,2],[0,0]]]}}}""", "orders_location_idx")]
    [InlineData("""{"filter":{"field":"location","op":"near","value":{"point":[2,48],"meters":100000}}}""", "orders_location_idx")]
    public async Task A_first_window_uses_the_index(string query, string index) => await AssertUsesAsync(index, query);

    [Theory]
    [InlineData("ordered_at", "orders_ordered_at_id_idx")]
    [InlineData("-total", "orders_total_id_idx")]
    [InlineData("shipped_on", "orders_shipped_on_id_idx")]
    [InlineData("-shipped_on", "orders_shipped_on_id_idx")]
    public async Task A_cursor_near_the_end_seeks_in_the_index(string sort, string index)
    {
        var window = await orders.Server.QueryAsync("orders", new { sort, start = 45_000, count = "none" });
        Assert.Contains("\"Index Cond\"", await AssertUsesAsync(index, new { sort, after = window.Next }));
        Assert.Contains("\"Index Cond\"", await AssertUsesAsync(index, new { sort, before = window.Previous }));
    }

    [Theory]
    [InlineData("ordered_at", 0, "plain")]
    [InlineData("total", 30_000, "bookmarks")]
    [InlineData("quantity", 200, "key-run")]
    public async Task Explain_names_the_strategy_that_the_query_then_uses(string sort, int start, string strategy)
    {
        var query = new { sort, start, count = "none" };
        Assert.Equal(strategy, (await ExplainAsync(query))["strategy"].GetString());
        Assert.Equal(strategy, (await orders.Server.QueryAsync("orders", query)).Strategy);
    }

    private async Task<string> AssertUsesAsync(string index, object query)
    {
        var plan = JsonSerializer.Serialize((await ExplainAsync(query))["plan"]);
        Assert.Contains(index, plan);
        Assert.DoesNotContain("Seq Scan", plan);
        return plan;
    }

    private Task<Reply> ExplainAsync(object query) => orders.Server.PostAsync(TestServer.PathOf("orders", "explain"), query);

    public sealed class Orders() : ServedDatabase(Script(), """{"grids": {"orders": {"explain": true}}}""")
    {
        // VACUUM cannot run among other statements.
        private static string Script() => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "orders.sql"))
            .Replace(":rows", "50000")
            .Replace("vacuum (analyze, freeze)", "analyze");
    }
}
