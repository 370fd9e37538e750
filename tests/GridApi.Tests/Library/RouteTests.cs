using GridApi.Core.Errors;
using GridApi.Tests.Harness;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ApplicationModels;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Library;

public sealed class RouteTests(ServedStore store) : IClassFixture<ServedStore>
{
    [Fact]
    public async Task Each_context_has_its_own_routes_policies_and_limits()
    {
        await using var server = await StartTwoAsync("people", "everyone");
        var ann = server.WithToken("a:ann:boss");

        Assert.Equal([1, 2], (await ann.QueryAsync("buyers", new { limit = 5 })).Ids);
        Assert.Equal([1, 2, 3], (await ann.PostAsync("/people/everyone/query", new { limit = 4 })).Ids);
        (await ann.PostAsync("/people/everyone/query", new { limit = 5 })).AssertLimit("windowRows");
        Assert.Equal(404, (await ann.GetAsync("/people/buyers")).Status);
        Assert.Equal(404, (await ann.GetAsync(TestServer.PathOf("everyone", "rows"))).Status);

        var clerk = server.WithToken("a:bob:staff");
        Assert.Equal(200, (await clerk.QueryAsync("buyers")).Status);
        Assert.Equal(403, (await clerk.GetAsync("/people/everyone/rows")).Status);
    }

    [Fact]
    public async Task A_source_finds_its_context_by_a_name_in_any_letter_case()
    {
        await using var server = await TestHost.StartAsync(services =>
        {
            ServedStore.Add(services, store.Database, api => api.Grid<Buyer>("buyers"));
            services.AddDbContext<PeopleContext>(options => options.UseNpgsql(store.Database.ConnectionString));
            services.AddGridApi<PeopleContext>(api => api.RoutePrefix("people").Grid<Person>("everyone"));
        });
        await using var scope = server.Services.CreateAsyncScope();

        var page = await scope.ServiceProvider.GetRequiredKeyedService<IGridSource<Person>>("Everyone").QueryAsync(new());

        Assert.Equal([1, 2, 3], page.Rows.Select(person => person.Id));
    }

    [Theory]
    [InlineData("api/v1/grids", "everyone", "RoutePrefix of its own")]
    [InlineData("API/v1/grids/people", "everyone", "RoutePrefix of its own")]
    [InlineData("people", "Buyers", "A grid of StoreContext has this name")]
    public async Task Contexts_cannot_share_a_route_or_a_grids_name(string prefix, string grid, string words)
    {
        var error = await Assert.ThrowsAsync<SetupException>(() => StartTwoAsync(prefix, grid));
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Cookie_authentication_answers_401_instead_of_redirecting()
    {
        await using var server = await TestHost.StartAsync(services =>
        {
            services.AddAuthentication("Cookies").AddCookie();
            services.AddDataProtection().UseEphemeralDataProtectionProvider();
            ServedStore.Add(services, store.Database, api => api.RequireAuthorization().Grid<Buyer>("buyers"));
        });

        Assert.Equal(401, (await server.GetAsync(TestServer.PathOf("buyers", "rows"))).Status);
    }

    [Fact]
    public async Task An_earlier_convention_keeps_its_prefix()
    {
        await using var server = await TestHost.StartAsync(services =>
        {
            services.Configure<MvcOptions>(mvc => mvc.Conventions.Add(new ShopPrefix()));
            ServedStore.Add(services, store.Database, api => api.RoutePrefix("data").Grid<Buyer>("buyers"));
        });

        Assert.Equal([1, 2], (await server.WithToken("a:ann:boss").GetAsync("/shop/data/buyers/rows")).Ids);
    }

    private Task<TestServer> StartTwoAsync(string prefix, string grid) => TestHost.StartAsync(services =>
    {
        ServedStore.Add(services, store.Database, api => api.Grid<Buyer>("buyers"));
        services.AddDbContext<PeopleContext>(options => options.UseNpgsql(store.Database.ConnectionString));
        services.AddGridApi<PeopleContext>(api => api
            .RoutePrefix(prefix).RequireAuthorization("boss").Limit("windowRows", 4).Grid<Person>(grid));
    });

    private sealed record Person(int Id, string Name);

    private sealed class PeopleContext(DbContextOptions<PeopleContext> options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.Entity<Person>().ToTable("buyers");
    }

    private sealed class ShopPrefix : IApplicationModelConvention
    {
        public void Apply(ApplicationModel application)
        {
            foreach (var selector in application.Controllers.SelectMany(controller => controller.Selectors))
            {
                selector.AttributeRouteModel =
                    AttributeRouteModel.CombineAttributeRouteModel(new() { Template = "shop" }, selector.AttributeRouteModel);
            }
        }
    }
}
