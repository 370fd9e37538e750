using GridApi.Tests.Access;
using GridApi.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace GridApi.Tests.Events;

public sealed class EventAccessTests
{
    private static readonly string Ann = Tokens.For("{'tenant':'a'}");

    [Fact]
    public async Task A_listener_hears_only_of_its_own_rows()
    {
        await using var depot = await StartAsync("tenant");
        using EventReader orders = await depot.ListenAsync("orders", Ann), cities = await depot.ListenAsync("cities", Ann);
        using var others = await depot.ListenAsync("orders", Tokens.For("{'tenant':'b'}"));
        await Depot.PatchAsync(depot.Writer.As("{'tenant':'b'}"), "2", new { note = "x" });
        await Depot.PatchAsync(depot.Writer.As("{'tenant':'a'}"), "1", new { note = "x" });
        await orders.ExpectAsync("update [1]");
        await others.ExpectAsync("update [2]");

        await depot.Database.ExecuteAsync(
            "delete from orders where id = 2; update orders set tenant = 'b' where id = 3; delete from orders where id = 1");
        await orders.ExpectAsync("update", "delete");
        await others.ExpectAsync("delete", "update [3]");
        await cities.ExpectAsync("update [10]", "update [30]", "update [10]");
    }

    [Fact]
    public async Task Where_a_policy_reads_more_than_columns_no_other_key_is_told()
    {
        await using var depot = await StartAsync("owner");
        using EventReader orders = await depot.ListenAsync("orders", Ann), cities = await depot.ListenAsync("cities", Ann);
        await depot.Database.ExecuteAsync("""
            insert into orders values (4, 20, 'b'); update orders set note = 'x' where id = 1; delete from orders where id = 2
            """);
        await orders.ExpectAsync("update [1]", "delete");
        await cities.ExpectAsync("update [10]", "update");
    }

    [Fact]
    public async Task Under_a_policy_on_a_related_row_only_a_move_or_a_delete_of_anothers_row_is_heard()
    {
        await using var depot = await StartAsync("city_id.name");
        using var orders = await depot.ListenAsync("orders", Tokens.For("{'tenant':'Oslo'}"));
        await Depot.PatchAsync(depot.Writer.As("{'tenant':'Rome'}"), "2", new { note = "x" });
        await depot.Database.ExecuteAsync("update orders set note = 'y' where id > 1; update orders set note = 'z'");
        await orders.ExpectAsync("update [1]");

        await depot.Database.ExecuteAsync("update orders set city_id = 20 where id = 1; delete from orders where id = 1");
        await orders.ExpectAsync("update", "delete");
    }

    [Fact]
    public async Task A_row_that_is_its_own_related_row_is_heard_to_leave()
    {
        await using var depot = await Depot.StartAsync("""
            "grids": {
              "twins": { "table": "orders" },
              "orders": {
                "relations": { "twin": { "grid": "twins", "on": { "id": "id" } } },
                "rowFilter": { "field": "twin.tenant", "op": "eq", "value": "a" }
              }
            }
            """);
        await depot.AddTriggerAsync("orders");
        using var orders = await depot.ListenAsync("orders");
        await depot.Database.ExecuteAsync("update orders set tenant = 'b' where id = 1");
        await orders.ExpectAsync("update");
    }

    [Fact]
    public async Task Row_security_keeps_keys_back_too()
    {
        await using var depot = await Depot.StartAsync(
            "", "alter table orders enable row level security; create policy own on orders using (tenant = 'a');");
        var (role, connection) = await depot.Database.CreateRoleAsync();
        await depot.Database.ExecuteAsync($"grant select on orders to {role}");
        await depot.AddTriggerAsync("orders");
        await using var server = await TestServer.StartAsync(connection);
        using var orders = await EventReader.OpenAsync(server, "orders");
        await depot.Database.ExecuteAsync("insert into orders values (4, 10, 'b'), (5, 10, 'a'); delete from orders where id = 2");
        await orders.ExpectAsync("insert [5]", "delete");
    }

    [Fact]
    public async Task A_stream_ends_with_its_token()
    {
        var clock = new FakeTimeProvider(DateTimeOffset.UtcNow);
        await using var depot = await Depot.StartAsync(Tokens.Auth, "", services => services.AddSingleton<TimeProvider>(clock));
        using var orders = await depot.ListenAsync("orders", Tokens.For($"{{'exp':{clock.GetUtcNow().ToUnixTimeSeconds() + 600}}}"));
        clock.Advance(TimeSpan.FromHours(1));
        Assert.Equal("", await orders.NextAsync());
    }

    private static async Task<Depot> StartAsync(string field)
    {
        var depot = await Depot.StartAsync($$"""
            {{Tokens.Auth}},
            "grids": {
              "cities": { "fields": { "order_count": { "rollup": { "relation": "orders", "fn": "count" } } } },
              "orders": {
                "editable": true,
                "fields": { "owner": { "sql": "lower(tenant)" }, "tenant": { "hidden": true } },
                "rowFilter": { "field": "{{field}}", "op": "eq", "value": { "claim": "tenant" } }
              }
            }
            """);
        await depot.AddTriggerAsync("orders");
        return depot;
    }
}
