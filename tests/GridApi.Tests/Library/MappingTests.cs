using System.Text.Json;
using GridApi.Tests.Harness;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Library;

public sealed class ServedMappings : IAsyncLifetime
{
    private TestDatabase database = null!;

    public TestServer Server { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        database = await TestDatabase.CreateAsync();
        int[] wanted = [7, 8];
        Server = await TestHost.StartAsync(services => services
            .AddDbContext<MappingContext>(options =>
                options.UseNpgsql(database.ConnectionString, npgsql => npgsql.UseNetTopologySuite().MapEnum<Size>("size")))
            .AddGridApi<MappingContext>(api => api
                .Grid<Item>("items", grid => grid.Editable())
                .Grid("parts", db =>
                    db.Set<Item>().Select(it => new { it.Id, Again = it.Id, it.AsText, it.Extent, Inner = new { it.Price } }))
                .Grid("wanted", db => db.Set<Dog>().Where(it => wanted.Contains(it.Id) && it.Breed != "it's @wanted"))
                .Grid<Animal>("animals", grid => grid.Tree(it => it.ParentId))
                .Grid<Dog>("dogs", grid => grid.Editable())
                .Grid<Truck>("trucks", grid => grid.Editable())
                .Grid<Payment>("payments", grid => grid.SortBy(it => it.Id, descending: true))));
        await using var scope = Server.Services.CreateAsyncScope();
        var db = scope.ServiceProvider.GetRequiredService<MappingContext>();
        await database.ExecuteAsync(db.Database.GenerateCreateScript());
        db.AddRange(new Item { Id = new(2), Code = "plain", AsText = Stage.Draft }, new Item
        {
            Id = new(1),
            Code = "full",
            AsNumber = Stage.Paid,
            AsText = Stage.Shipped,
            Size = Size.ExtraLarge,
            Days = Days.Monday | Days.Friday,
            History = [Stage.Draft, Stage.Paid],
            Tags = ["x"],
            IsNew = true,
            Price = 12.5m,
            Level = 3,
            Made = new(2024, 5, 6, 0, 0, 0, DateTimeKind.Utc),
            Place = new(1, 2) { SRID = 4326 },
            Extent = new(3, 4),
            Owned = new() { Text = "own", Stage = Stage.Paid },
            InJson = new() { Text = "deep", Stage = Stage.Shipped },
        });
        db.AddRange(new Animal { Id = 6 }, new Dog { Id = 7, ParentId = 6, Breed = "pug" }, new Vehicle { Id = 6 });
        db.AddRange(new Truck { Id = 7, Axles = 3 }, new Cash { Id = 6 }, new Card { Id = 7 });
        await db.SaveChangesAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await Server.DisposeAsync();
        await database.DisposeAsync();
    }
}

public sealed class MappingTests(ServedMappings served) : IClassFixture<ServedMappings>
{
    private const string Full = """
        {
          "id": 1, "sku": "full", "asNumber": "Paid", "asText": "Shipped", "size": "ExtraLarge", "days": "Monday, Friday",
          "history": ["Draft", "Paid"], "tags": ["x"], "isNew": true, "price": 12.5, "level": 3, "made": "2024-05-06T00:00:00Z",
          "place": {"type": "Point", "coordinates": [1, 2]}, "extent.width": 3, "extent.height": 4,
          "owned.text": "own", "owned.stage": "Paid", "inJson.text": "deep", "inJson.stage": "Shipped"
        }
        """;

    private TestServer Server => served.Server;

    [Fact]
    public async Task A_row_has_the_models_values_under_the_applications_names() =>
        Json.AssertEqual(Full, WithoutVersions(await Server.GetAsync(TestServer.PathOf("items", "rows/1"))));

    [Fact]
    public async Task Every_kind_of_member_can_be_inserted_and_changed()
    {
        var rows = TestServer.PathOf("items", "rows");
        var copy = Json.Merge(Full, new { id = 3 }).ToJsonString();
        Json.AssertEqual(copy, WithoutVersions(await Server.PostAsync($"{rows}?dryRun=true", copy)));
        var changed = Json.Merge(Full, new { id = 2 }).ToJsonString();
        Json.AssertEqual(
            changed, WithoutVersions(await Server.SendAsync(HttpMethod.Patch, $"{rows}/2?dryRun=true", EditTests.Body(changed))));
        (await Server.PostAsync(rows, new { id = 4, level = 300 })).AssertProblem(422, "invalid_row", "level");
    }

    [Theory]
    [InlineData("id", "in", "[1, 5]")]
    [InlineData("asNumber", "gt", "\"Draft\"")]
    [InlineData("asNumber", "contains", "\"AI\"")]
    [InlineData("asText", "ne", "\"Draft\"")]
    [InlineData("size", "eq", "\"ExtraLarge\"")]
    [InlineData("size", "endsWith", "\"aLarge\"")]
    [InlineData("days", "eq", "\"Monday, Friday\"")]
    [InlineData("history", "hasAny", "[\"Paid\"]")]
    [InlineData("isNew", "eq", "true")]
    [InlineData("price", "eq", "12.5")]
    [InlineData("made", "lt", "\"2025-01-01\"")]
    [InlineData("extent.width", "gt", "2")]
    [InlineData("owned.stage", "eq", "\"Paid\"")]
    [InlineData("inJson.stage", "in", "[\"Shipped\"]")]
    [InlineData("inJson.text", "startsWith", "\"de\"")]
    public async Task A_filter_takes_the_models_values(string name, string op, string value) =>
        Assert.Equal([1], (await Server.FilterAsync("items", name, op, value)).Ids);

    [Theory]
    [InlineData("""{"filter": {"field": "price", "op": "gt", "value": 1}}""")]
    [InlineData("""{"filter": {"field": "price", "op": "eq", "value": "dear"}}""")]
    [InlineData("""{"filter": {"field": "asText", "op": "lt", "value": "Paid"}}""")]
    [InlineData("""{"filter": {"field": "asNumber", "op": "eq", "value": {"field": "asText"}}}""")]
    [InlineData("""{"filter": {"field": "shadow", "op": "isNull"}}""")]
    [InlineData("""{"sort": "price"}""")]
    [InlineData("""{"aggregates": [{"field": "price", "fn": "sum"}]}""")]
    public async Task What_is_not_true_of_stored_values_is_refused(string query) =>
        (await Server.QueryAsync("items", query)).AssertInvalid();

    [Fact]
    public async Task Groups_facets_cursors_and_exports_have_the_models_values()
    {
        Assert.Equal([1], (await Server.QueryAsync("items", """{"groupBy": ["asNumber"], "groupKeys": ["Paid"]}""")).Ids);
        var first = await Server.QueryAsync("items", new { sort = "-asNumber", limit = 1 });
        Assert.Equal([2], (await Server.QueryAsync("items", new { sort = "-asNumber", limit = 1, after = first.Next })).Ids);
        foreach (var (name, value) in new[] { ("asNumber", "Paid"), ("size", "ExtraLarge"), ("price", "12.5") })
        {
            Reply[] replies =
            [
                await Server.QueryAsync("items", new { groupBy = new[] { name } }),
                await Server.PostAsync(TestServer.PathOf("items", "facets"), new { facets = new[] { new { field = name } } }),
                await Server.PostAsync(TestServer.PathOf("items", "export"), new { format = "csv", fields = new[] { name } }),
            ];
            Assert.All(
                replies, reply => Assert.True(reply.Status == 200 && reply.Text.Contains(value, StringComparison.Ordinal), $"{reply}"));
        }
    }

    [Fact]
    public async Task A_projection_keeps_its_converters_and_parameters()
    {
        Json.AssertEqual(
            """{"id": 1, "again": 1, "asText": "Shipped", "extent.width": 3, "extent.height": 4, "inner.price": 12.5}""",
            (await Server.GetAsync(TestServer.PathOf("parts", "rows/1"))).Body);
        Assert.Equal([7], (await Server.FilterAsync("wanted", "breed", "eq", "\"pug\"")).Ids);
    }

    [Fact]
    public async Task Each_way_of_inheritance_gives_its_types_rows()
    {
        Assert.Equal([7], (await Server.QueryAsync("animals", new { parent = 6 })).Ids);
        Assert.Equal([7, 6], (await Server.QueryAsync("payments")).Ids);
        foreach (var (grid, name, value) in new[] { ("dogs", "breed", "\"lab\""), ("trucks", "axles", "5") })
        {
            var (rows, cell) = (TestServer.PathOf(grid, "rows"), $$"""{"{{name}}": {{value}}}""");
            Assert.Equal([7], (await Server.QueryAsync(grid)).Ids);
            Json.AssertEqual(value, (await Server.PostAsync($"{rows}?dryRun=true", cell))[name]);
            Json.AssertEqual(value, (await Server.SendAsync(HttpMethod.Patch, $"{rows}/7?dryRun=true", EditTests.Body(cell)))[name]);
        }
    }

    private static JsonElement WithoutVersions(Reply reply)
    {
        Assert.True(reply["version"].GetInt64() > 0);
        return JsonSerializer.SerializeToElement(
            reply.Body.EnumerateObject().Where(cell => cell.Name is not ("version" or "_version"))
                .ToDictionary(it => it.Name, it => it.Value));
    }
}
