using System.Net;
using System.Security.Claims;
using System.Text.Json;
using GridApi.Tests.Harness;
using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using NetTopologySuite.Geometries;

namespace GridApi.Tests.Library;

public sealed class SourceTests(ServedStore store, ServedMappings mappings) : IClassFixture<ServedStore>, IClassFixture<ServedMappings>
{
    private HttpClient SignedIn => field ??= new()
    {
        BaseAddress = store.Server.Http.BaseAddress,
        DefaultRequestHeaders = { Authorization = new("Bearer", "a:ann:boss") },
    };

    [Fact]
    public async Task Rows_read_back_into_the_entities_that_they_came_from()
    {
        await using var scope = mappings.Server.Services.CreateAsyncScope();
        var stored = await scope.ServiceProvider.GetRequiredService<MappingContext>().Set<Item>().OrderBy(it => it.Code).ToListAsync();
        static string Shown(Item item) => JsonSerializer.Serialize(new object?[]
        {
            item.Id, item.Code, item.AsNumber, item.AsText, item.Size, item.Days, item.History, item.Tags, item.IsNew, item.Price,
            item.Level, item.Made, item.Place?.AsText(), item.Place?.SRID, item.Extent, item.Owned, item.InJson,
        });

        var inProcess = scope.ServiceProvider.GetRequiredService<IGridSource<Item>>();
        foreach (var items in new[] { mappings.Server.Http.Grid<Item>("items"), inProcess })
        {
            var page = await items.QueryAsync(new() { Sort = [GridSort.By<Item>(it => it.Code)] });
            Assert.Equal(stored.Select(Shown), page.Rows.Select(Shown));
            Assert.Single((await items.QueryAsync(new() { Filter = GridFilter.Field<Item>(it => it.Extent.Width).Eq(3) })).Rows);
        }
    }

    [Fact]
    public async Task A_servers_cells_are_read_and_written_as_dotnet_values()
    {
        await using var database = await TestDatabase.CreateAsync("""
            create table trips (
                trip_id serial primary key, took interval, host inet, big bigint, route geometry(LineString, 4326), extra jsonb);
            insert into trips (took) values ('1 day 02:00:00'), ('-1 day +02:00:00.5'), ('-00:00:01'), ('3 days'), ('100:00:00')
            """);
        await using var server = await TestServer.StartAsync(database, """{"grids": {"trips": {"editable": true}}}""");
        var trips = server.Http.Grid<Trip>("trips");
        var route = new LineString([new(1, 2), new(3, 4)]) { SRID = 4326 };
        var trip = new Trip(0, TimeSpan.FromHours(-49.5), IPAddress.Parse("192.0.2.1"), long.MaxValue, route, new("deep"));

        Assert.Equal(
            [26 * 3600, (-22 * 3600) + 0.5, -1, 72 * 3600, 100 * 3600],
            (await trips.QueryAsync(new())).Rows.Select(it => it.Took.TotalSeconds));
        Assert.Equal(trip with { TripId = 6 }, await trips.InsertAsync(trip));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_edit_sends_what_changed_with_the_rows_version(bool isOverHttp)
    {
        await using var scope = store.Server.Services.CreateAsyncScope();
        var purchases = isOverHttp
            ? SignedIn.Grid<Purchase>("purchases")
            : As(scope, "a", "boss").GetRequiredService<IGridSource<Purchase>>();
        var title = $"chair {isOverHttp}";
        var added = await purchases.InsertAsync(new() { Title = title, Total = 5 });
        var stale = (await purchases.QueryAsync(new() { Filter = GridFilter.Field<Purchase>(it => it.Title).Eq(title) })).Rows.Single();

        added.Stage = Stage.Paid;
        await purchases.UpdateAsync(added, added);
        added.Total = 6;
        var saved = await purchases.UpdateAsync(added, added);
        stale.Total = 7;
        var conflict = await Assert.ThrowsAsync<GridRequestException>(() => purchases.UpdateAsync(stale, stale));
        added.Total = -1;
        var invalid = await Assert.ThrowsAsync<GridRequestException>(() => purchases.UpdateAsync(added, added));
        await purchases.DeleteAsync(saved);

        Assert.Equal((Stage.Paid, 6, "ann"), (saved.Stage, saved.Total, saved.ChangedBy));
        Assert.Equal((409, 422, "No refunds."), (conflict.Status, invalid.Status, invalid.Errors["total"].Single()));
        Assert.Equal(0, (await purchases.QueryAsync(new() { Search = title })).RowCount);
    }

    [Fact]
    public async Task A_source_from_the_services_is_under_its_users_policies_and_query_filters()
    {
        await using var scope = store.Server.Services.CreateAsyncScope();
        var services = scope.ServiceProvider;
        var buyers = services.GetRequiredService<IGridSource<Buyer>>();
        var purchases = services.GetRequiredKeyedService<IGridSource<Purchase>>("purchases");
        static async Task<int> StatusAsync(Func<Task> call) => (await Assert.ThrowsAsync<GridRequestException>(call)).Status;

        Assert.Equal(401, await StatusAsync(() => purchases.QueryAsync(new())));
        Assert.Equal(401, await StatusAsync(() => store.Server.Http.Grid<Purchase>("purchases").QueryAsync(new())));

        As(scope, "b", "guest");
        Assert.Equal(403, await StatusAsync(() => buyers.QueryAsync(new())));
        Assert.Equal(400, await StatusAsync(() => purchases.FacetAsync("cost")));
        var pages = await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => purchases.QueryAsync(new())));
        Assert.All(pages, page => Assert.Equal(("theirs", 0), (page.Rows.Single().Title, page.Rows.Single().Cost)));
        Assert.Equal(403, await StatusAsync(() => purchases.DeleteAsync(pages[0].Rows[0])));
    }

    [Fact]
    public async Task In_a_circuit_the_user_is_Blazors_and_not_that_of_the_request_that_opened_it()
    {
        await using var server = await TestHost.StartAsync(services => ServedStore.Add(
            services.AddScoped<AuthenticationStateProvider, SignedOut>(),
            store.Database,
            api => api.RequireAuthorization().Grid<Buyer>("b")));
        await using var request = server.Services.CreateAsyncScope();
        await using var circuit = server.Services.CreateAsyncScope();
        As(request, "a", "boss");
        var buyers = circuit.ServiceProvider.GetRequiredService<IGridSource<Buyer>>();

        Assert.Equal(401, (await Assert.ThrowsAsync<GridRequestException>(() => buyers.QueryAsync(new()))).Status);
    }

    [Fact]
    public async Task A_facet_lists_values_and_buckets()
    {
        var query = new GridQueryOptions { Filter = GridFilter.Field("id").Lt(100), Limit = 1 };
        var facet = await SignedIn.Grid<Purchase>("purchases").FacetAsync("total", query);

        Assert.Equal([(20m, 1)], facet.Values);
        Assert.Equal((true, 2), (facet.HasMore, facet.Buckets.Sum(bucket => bucket.Count)));
    }

    [Fact]
    public void A_lambda_names_a_field_as_JSON_does()
    {
        Assert.Equal("sku", GridFilter.Field<Item>(it => it.Code).IsNull().Name);
        Assert.Equal("inJson.text", GridFilter.Field<Item>(it => it.InJson!.Text).IsNull().Name);
        Assert.Equal("made", GridFilter.Field<Item>(it => it.Made!.Value).IsNull().Name);
        Assert.Throws<ArgumentException>(() => GridFilter.Field<Item>(it => it.Level + 1));
    }

    private static IServiceProvider As(AsyncServiceScope scope, string tenant, string role)
    {
        var user = new ClaimsIdentity([new("tenant", tenant), new("sub", "ann"), new(ClaimTypes.Role, role)], "test");
        scope.ServiceProvider.GetRequiredService<IHttpContextAccessor>().HttpContext =
            new DefaultHttpContext { User = new(user), RequestServices = scope.ServiceProvider };
        return scope.ServiceProvider;
    }

    private sealed record Trip(int TripId, TimeSpan Took, IPAddress? Host, long? Big, LineString? Route, Note? Extra);

    private sealed record Note(string Text);

    private sealed class SignedOut : AuthenticationStateProvider
    {
        public override Task<AuthenticationState> GetAuthenticationStateAsync() => Task.FromResult(new AuthenticationState(new()));
    }
}
