using GridApi.EntityFrameworkCore;
using GridApi.Tests.Editing;
using GridApi.Tests.Harness;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Library;

/// <summary>Each of a field's methods, beside a grid without it.</summary>
public sealed class FieldTests(ServedStore store) : IClassFixture<ServedStore>
{
    [Fact]
    public async Task Each_method_changes_what_a_request_may_do()
    {
        await using var server = await StartAsync(api => api
            .Grid<Purchase>("plain", grid => grid.Editable())
            .Grid<Purchase>("set", grid => grid.Editable()
                .Field(it => it.Total, field => field.Filterable(false).Label("Sum"))
                .Field(it => it.Stage, field => field.Sortable(false))
                .Field(it => it.Title, field => field.Searchable(false).ReadOnly())
                .Field(it => it.Cost, field => field.Hidden())
                .Field(it => it.ChangedBy, field => field.Editable()))
            .Grid<Purchase>("chosen", grid => grid.Field(it => it.Stage, field => field.Searchable().Filterable().Sortable())));
        var ann = server.WithToken("a:ann:boss");
        (object Query, string Words)[] rejected =
        [
            (new { filter = "total > 50" }, "not filterable"), (new { sort = "stage" }, "not sortable"),
            (new { filter = "cost > 50" }, "cost"),
        ];
        foreach (var (query, words) in rejected)
        {
            Assert.NotEmpty((await ann.QueryAsync("plain", query)).Rows);
            (await ann.QueryAsync("set", query)).AssertInvalid(null, words);
        }

        async Task<string> FoundAsync(string grid, string search) => string.Join(' ', (await ann.QueryAsync(grid, new { search })).Ids);
        Assert.Equal(
            ("2", "", ""), (await FoundAsync("plain", "lamp"), await FoundAsync("set", "lamp"), await FoundAsync("chosen", "lamp")));
        Assert.Equal(("", "1"), (await FoundAsync("plain", "paid"), await FoundAsync("chosen", "paid")));
        Assert.Equal([2, 1], (await ann.QueryAsync("chosen", new { filter = "stage != 'Shipped'", sort = "stage" })).Ids);

        Assert.Equal(200, (await ann.PatchAsync("plain", 1, "{'title': 'x'}", "?dryRun=true")).Status);
        (await ann.PatchAsync("set", 1, "{'title': 'x'}", "?dryRun=true")).AssertCells("title");
        (await ann.PatchAsync("plain", 1, "{'changedBy': 'x'}", "?dryRun=true")).AssertCells("changedBy");
        Assert.Equal(200, (await ann.PatchAsync("set", 1, "{'changedBy': 'x'}", "?dryRun=true")).Status);
        Assert.Contains("\"label\":\"Sum\"", (await ann.GetAsync(TestServer.PathOf("set"))).Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Steps_close_fields_and_know_their_grid_and_request()
    {
        List<(string, bool)> seen = [];
        static CancellationToken TokenOf(IServiceProvider services) =>
            services.GetRequiredService<IHttpContextAccessor>().HttpContext!.RequestAborted;
        await using var server = await StartAsync(api => api
            .Grid<Purchase>("p", grid => grid.Editable())
            .OnField(field => (field.IsFilterable, field.IsSortable) = (field.Name != "total", field.Name != "title"))
            .OnQuery(query => seen.Add((query.Grid, query.CancellationToken == TokenOf(query.Services))))
            .OnEdit(edit => seen.Add((edit.Grid, edit.CancellationToken == TokenOf(edit.Services)))));
        var ann = server.WithToken("a:ann:boss");

        Assert.Equal([2], (await ann.QueryAsync("p", new { filter = "title = 'lamp'", sort = "total" })).Ids);
        Assert.Equal(200, (await ann.PatchAsync("p", 1, "{'total': 1}", "?dryRun=true")).Status);
        Assert.Equal([("p", true), ("p", true)], seen);
        (await ann.QueryAsync("p", new { filter = "total > 1" })).AssertInvalid(null, "not filterable");
        (await ann.QueryAsync("p", new { sort = "title" })).AssertInvalid(null, "not sortable");
    }

    [Fact]
    public async Task A_relation_holds_over_a_key_that_a_step_hides_or_converts()
    {
        await using var server = await StartAsync(api => api.Grid<Purchase>("p").Grid<Buyer>("b").OnField(field =>
        {
            field.IsHidden = field.Name == "buyerId";
            if (field is { Grid: "b", Name: "id" })
                field.Convert<string, int>(text => text.Length, id => new('I', id));
        }));
        var reply = await server.WithToken("a:ann:boss").QueryAsync("p", """{"fields": ["buyer.id"], "filter": "buyer.name = 'Ann'"}""");
        Assert.Equal("I", Assert.Single(reply.Column("buyer.id")).GetString());
    }

    private Task<TestServer> StartAsync(Action<GridApiBuilder<StoreContext>> grids) =>
        TestHost.StartAsync(services => ServedStore.Add(services, store.Database, grids));
}
