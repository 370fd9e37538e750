using System.Text.Json;
using System.Text.RegularExpressions;
using GridApi.Tests.Harness;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Library;

public sealed record PurchaseLine(int Id, string Title, decimal Total);

[ApiController]
[Route("mvc/purchases")]
public sealed class OwnGridController : ControllerBase
{
    [HttpGet]
    [HttpPost]
    public Task<GridPage<PurchaseLine>> List(GridRequest request, CancellationToken ct) =>
        HttpContext.RequestServices.GetRequiredService<StoreContext>().Purchases
            .Select(it => new PurchaseLine(it.Id, it.Title, it.Total)).ToGridPageAsync(request, ct);
}

/// <summary>An application with its own endpoints, beside a grid of the same rows. Tenant a has 300 purchases of two buyers.</summary>
public sealed class OwnEndpoints : IAsyncLifetime
{
    private TestDatabase database = null!;

    public TestServer Server { get; private set; } = null!;

    public TestServer Ann => Server.WithToken("a:ann:boss");

    public async ValueTask InitializeAsync()
    {
        database = await TestDatabase.CreateBareAsync();
        Server = await TestHost.StartAsync(
            services =>
            {
                ServedStore.Add(services, database, api => api
                    .Limit("windowRows", 500)
                    .SqlOperator("longerThan", "length({column}) > {value:integer}", "text")
                    .Grid("lines", db => db.Purchases.Select(it => new PurchaseLine(it.Id, it.Title, it.Total))));
                services.AddOpenApi().AddControllers().AddApplicationPart(typeof(OwnGridController).Assembly);
            },
            Map);
        await ServedStore.FillAsync(Server, database);
        await database.ExecuteAsync("""
            insert into purchases ("Id", "Tenant", "Title", "Total", "Cost", "Stage", "BuyerId", "IsDeleted", "Revision")
            select n, 'a', 'item ' || n, n % 7, 1, n % 3, 1 + n % 2, false, 0 from generate_series(10, 307) as n
            """);
    }

    public async ValueTask DisposeAsync()
    {
        await Server.DisposeAsync();
        await database.DisposeAsync();
    }

    private static void Map(WebApplication app)
    {
        // GridApi's problems must be sent before an application's handler can take them for its own faults.
        app.UseExceptionHandler(new ExceptionHandlerOptions { ExceptionHandler = http => Results.StatusCode(418).ExecuteAsync(http) });
        app.MapOpenApi();
        app.MapMethods("/minimal/purchases", ["GET", "POST"], (GridRequest request, StoreContext db, CancellationToken ct) =>
            db.Purchases.Select(it => new PurchaseLine(it.Id, it.Title, it.Total)).ToGridPageAsync(request, ct));
        app.MapGet("/buyers/{id}/purchases", (int id, string? search, GridRequest request, StoreContext db) => db.Purchases
            .Where(it => it.BuyerId == id && (search == null || it.Title == search)).OrderByDescending(it => it.Id)
            .Select(it => new { Number = it.Id, it.Stage, Buyer = new { it.Buyer!.Name } }).ToGridPageAsync(request));
        app.MapPost("/entities", (GridRequest request, StoreContext db) => db.Purchases.ToGridPageAsync(request));
        app.MapPost("/buyers", (GridRequest request, StoreContext db) => db.Buyers
            .Select(it => new BuyerCard(it.Id, it.Name)
            {
                Shout = Shout(it.Name),
                Desks = it.Purchases.Where(purchase => purchase.Total > 50).Select(purchase => purchase.Id).ToList(),
            })
            .ToGridPageAsync(request));
        app.MapPost("/keyless", (GridRequest request, StoreContext db) =>
            db.Buyers.Select(it => new { it.Name, Shout = Shout(it.Name) }).ToGridPageAsync(request));
        app.MapPost("/stages", (GridRequest request, StoreContext db) =>
            db.Purchases.GroupBy(it => it.Stage).Select(all => new StageCount(all.Key, all.Count())).ToGridPageAsync(request));
    }

    private static string Shout(string name) => name + "!";

    private sealed class StageCount(Stage stage, int rows)
    {
        public Stage Stage => stage;

        public int Rows => rows;
    }

    private sealed record BuyerCard(int Id, string Name)
    {
        public string? Shout { get; init; }

        public List<int>? Desks { get; init; }
    }
}

public sealed class OwnEndpointTests(OwnEndpoints app, ServedMappings mappings) : IClassFixture<OwnEndpoints>, IClassFixture<ServedMappings>
{
    private static readonly string[] Paths = ["/minimal/purchases", "/mvc/purchases"];

    [Theory]
    [InlineData("{}")]
    [InlineData("""{"filter": "total > 2 AND title LONGER THAN 7", "sort": "-total", "start": 90, "end": 95, "count": "exact"}""")]
    [InlineData("""{"filter": {"items": [{"field": "title", "operator": "endsWith", "value": "7"}]}, "page": 2, "pageSize": 4}""")]
    [InlineData("""{"filter": {"total": {"filterType": "number", "type": "equals", "filter": 3}}, "search": "ITEM 1", "count": "none"}""")]
    [InlineData("""{"aggregates": [{"field": "total", "fn": "sum"}, {"field": "title", "fn": "max"}], "limit": 1}""")]
    [InlineData("""{"groupBy": ["total"], "groupKeys": [100]}""")]
    [InlineData("""{"limit": 501}""")]
    [InlineData("""{"filter": "cost > 1"}""")]
    [InlineData("""{"filter": {"and": [{"field": "total", "op": "gt", "value": "many"}]}}""")]
    [InlineData("""{"fitler": 1}""")]
    [InlineData("""{"after": "nonsense"}""")]
    [InlineData("{")]
    public async Task A_body_gets_the_reply_of_the_query_route(string body)
    {
        var expected = await app.Ann.QueryAsync("lines", body);
        foreach (var path in Paths)
        {
            AssertSame(expected, await app.Ann.PostAsync(path, body));
        }
    }

    [Theory]
    [InlineData("?filter=total%3E5&sort=-title&limit=3")]
    [InlineData("?sort=cost")]
    public async Task A_URL_gets_the_reply_of_the_rows_route(string parameters)
    {
        var expected = await app.Ann.GetAsync(TestServer.PathOf("lines", "rows") + parameters);
        foreach (var path in Paths)
        {
            AssertSame(expected, await app.Ann.GetAsync(path + parameters));
        }
    }

    [Fact]
    public async Task Cursors_walk_all_rows_and_back()
    {
        var pages = new List<Reply> { await app.Ann.PostAsync(Paths[0], new { sort = "-total", limit = 70 }) };
        while (pages[^1].Next is { } after)
        {
            pages.Add(await app.Ann.PostAsync(Paths[0], new { sort = "-total", limit = 70, after }));
        }

        Assert.Equal((await app.Ann.QueryAsync("lines", new { sort = "-total", limit = 500 })).Ids, pages.SelectMany(page => page.Ids));
        var back = await app.Ann.PostAsync(Paths[1], new { sort = "-total", limit = 70, before = pages[2].Previous });
        Assert.Equal(pages[1].Ids, back.Ids);
    }

    [Fact]
    public async Task Each_request_has_its_own_values_query_filters_and_counts()
    {
        foreach (var (tenant, buyer, count) in new[] { ("a", 1, 150), ("a", 2, 149), ("b", 1, 0), ("a", 1, 150) })
        {
            Assert.Equal(count, (await app.Server.WithToken($"{tenant}:x:x").GetAsync($"/buyers/{buyer}/purchases?count=exact")).RowCount);
        }
    }

    [Fact]
    public async Task The_querys_order_is_the_default_and_the_endpoint_keeps_its_own_parameters()
    {
        Assert.Equal(306, (await app.Ann.GetAsync("/buyers/1/purchases?api-version=2")).Column("number")[0].GetInt32());
        Assert.Equal(1, (await app.Ann.GetAsync("/buyers/1/purchases?sort=buyer.name")).Column("number")[0].GetInt32());
        Json.AssertEqual(
            """[{"number": 10, "stage": 1, "buyer": {"name": "Ann"}}]""",
            (await app.Ann.GetAsync("/buyers/1/purchases?search=item+10"))["rows"]);
    }

    [Fact]
    public async Task A_row_holds_collections_and_values_from_memory_which_cannot_be_named()
    {
        Json.AssertEqual(
            """[{"id": 2, "name": "Bob", "shout": "Bob!", "desks": []}, {"id": 1, "name": "Ann", "shout": "Ann!", "desks": [1]}]""",
            (await app.Ann.PostAsync("/buyers", new { sort = "-name" }))["rows"]);
        (await app.Ann.PostAsync("/buyers", new { sort = "shout" })).AssertInvalid("sort[0]", "Unknown field");
        (await app.Ann.PostAsync("/keyless", "{}")).AssertProblem(503, "database_unavailable");
        Assert.Equal(3, (await app.Ann.PostAsync("/stages", new { filter = "rows > 90" })).RowCount);
    }

    [Theory]
    [InlineData("tenant = 'b'")]
    [InlineData("isDeleted = true")]
    [InlineData("buyer.name = 'Ann'")]
    public async Task What_the_JSON_hides_or_a_relation_holds_cannot_be_named(string filter)
    {
        Assert.Equal([1], (await app.Ann.PostAsync("/entities", new { filter = "title = 'desk'" })).Ids);
        (await app.Ann.PostAsync("/entities", new { filter })).AssertInvalid("filter", "Unknown field");
    }

    [Fact]
    public async Task What_would_be_skipped_is_refused()
    {
        (await app.Ann.PostAsync(Paths[0], new { groupBy = "total" })).AssertInvalid("groupBy", "no groups");
        (await app.Ann.PostAsync(Paths[0] + "?filter=id=1", "{}")).AssertInvalid("filter", "JSON body");
        using var form = new StringContent("""{"filter": "id = 1"}""", null, "application/x-www-form-urlencoded");
        (await app.Ann.SendAsync(HttpMethod.Post, Paths[1], form)).AssertProblem(415, "unsupported_media_type");
    }

    [Fact]
    public async Task Rows_are_the_objects_that_EF_Core_would_give()
    {
        await using var scope = mappings.Server.Services.CreateAsyncScope();
        var db = scope.ServiceProvider.GetRequiredService<MappingContext>();
        var items = db.Set<Item>().AsNoTracking();

        await AssertAsEfCoreAsync(items.OrderBy(it => it.Code).Select(it => new
        {
            it.Code,
            Enums = new { it.Id, it.AsNumber, it.AsText, it.Size, it.Days, it.History },
            Others = new { it.Tags, it.IsNew, it.Price, it.Level, it.Made, it.Version, Deep = it.InJson!.Text, Wide = (long)it.Level },
        }));
        await AssertAsEfCoreAsync(items.OrderBy(it => it.Code).Select(it => new { it.Id, it.Code, it.Extent, it.Owned, it.InJson }));
        await AssertAsEfCoreAsync(db.Set<Dog>().AsNoTracking());

        var full = await items.ToGridPageAsync(new() { Filter = GridFilter.Field<Item>(it => it.Code).Eq("full") });
        var places = await items.Select(it => new { it.Place }).ToGridPageAsync(new() { Filter = GridFilter.Field("place").IsNotNull() });
        var animals = await db.Set<Animal>().ToGridPageAsync(new() { Sort = [GridSort.By<Animal>(it => it.Id, descending: true)] });
        Assert.Equal("own", full.Rows.Single().Owned!.Text);
        Assert.Equal("POINT (1 2)", places.Rows.Single().Place!.AsText());
        Assert.Equal([typeof(Dog), typeof(Animal)], animals.Rows.Select(it => it.GetType()));
        Assert.Empty(db.ChangeTracker.Entries());
    }

    [Fact]
    public async Task AddGridApi_alone_runs_a_request_that_is_built_in_code()
    {
        await using var database = await TestDatabase.CreateBareAsync("""
            create table buyers ("Id" int primary key, "Name" text, "Tenant" text); insert into buyers values (1, 'Ann', ''), (2, 'Bob', '')
            """);
        var builder = WebApplication.CreateSlimBuilder();
        builder.Services.AddHttpContextAccessor().AddDbContext<StoreContext>(db => db.UseNpgsql(database.ConnectionString)).AddGridApi();
        await using var host = builder.Build();
        await using var scope = host.Services.CreateAsyncScope();
        var names = scope.ServiceProvider.GetRequiredService<StoreContext>().Buyers.Select(it => new { it.Id, it.Name });

        var page = await names.ToGridPageAsync(new() { Start = 1, Count = GridCount.Exact, Totals = [new("id", "sum")] });
        var refusal = await Assert.ThrowsAsync<GridRequestException>(() => names.ToGridPageAsync(new() { Sort = [new("nmae")] }));
        await database.ExecuteAsync("""alter table buyers alter "Id" type bigint""");

        Assert.Equal(("Bob", 2, 3m), (page.Rows.Single().Name, page.RowCount, page.Totals!["id_sum"]));
        Assert.Equal((400, "invalid_request"), (refusal.Status, refusal.Code));
        Assert.Contains("Did you mean 'name'?", refusal.Errors["sort[0].field"].Single(), StringComparison.Ordinal);
        Assert.NotNull((await names.ToGridPageAsync(new() { Limit = 1 })).Next);
        await Assert.ThrowsAsync<ArgumentException>(() => Array.Empty<Buyer>().AsQueryable().ToGridPageAsync(new()));
    }

    private static async Task AssertAsEfCoreAsync<T>(IQueryable<T> query) where T : class
    {
        var expected = await query.ToListAsync();
        Assert.NotEmpty(expected);
        Assert.Equal(JsonSerializer.Serialize(expected), JsonSerializer.Serialize((await query.ToGridPageAsync(new())).Rows));
    }

    // A cursor belongs to its grid, so only its presence can be the same.
    private static void AssertSame(Reply expected, Reply actual)
    {
        static string WithoutCursors(Reply reply) => Regex.Replace(reply.Text, "\"(next|previous)\":\"[^\"]+\"", "\"$1\":true");

        Assert.Equal((expected.Status, expected.MediaType, expected.Strategy), (actual.Status, actual.MediaType, actual.Strategy));
        Json.AssertEqual(WithoutCursors(expected), JsonElement.Parse(WithoutCursors(actual)));
    }
}
