using System.Text.Json.Serialization;
using GridApi.Tests.Harness;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using NetTopologySuite.Geometries;

namespace GridApi.Tests.Library;

/// <summary>Labels, full-text search and distances in an application's grids, and in its typed queries.</summary>
public sealed class ModelSettingsTests(ModelSettingsTests.Guide guide, ServedMappings mappings)
    : IClassFixture<ModelSettingsTests.Guide>, IClassFixture<ServedMappings>
{
    private TestServer Server => guide.Server;

    [Fact]
    public async Task The_builder_chooses_what_names_a_row()
    {
        var inns = await Server.QueryAsync("inns", new { labels = true });
        var tree = (await Server.GetAsync(TestServer.PathOf("areas")))["tree"];

        Json.AssertEqual("""{"areaId": "KY"}""", inns.Column("_labels")[0]);
        Assert.Equal("name", tree.GetProperty("label").GetString());
    }

    [Fact]
    public async Task The_builder_chooses_the_language_of_full_text_search() =>
        Assert.Equal([2, 3], (await Server.FilterAsync("inns", "review", "matches", "\"cheval\"")).Ids);

    [Fact]
    public async Task A_typed_query_sorts_by_distance_and_by_rank()
    {
        await using var scope = Server.Services.CreateAsyncScope();
        var inns = scope.ServiceProvider.GetRequiredService<GuideContext>().Set<Inn>();
        var source = Server.Http.Grid<NearInn>("inns");

        foreach (var (sort, ids) in new[] { (GridSort.Near("place", 0, 2), "2 3 1"), (GridSort.Rank("review", "chevaux"), "3 2 1") })
        {
            Assert.Equal(ids, string.Join(' ', (await source.QueryAsync(new() { Sort = [sort] })).Rows.Select(inn => inn.Id)));
            Assert.Equal(ids, string.Join(' ', (await inns.ToGridPageAsync(new() { Sort = [sort] })).Rows.Select(inn => inn.Id)));
        }

        var nearest = await source.QueryAsync(new() { Sort = [GridSort.Near("place", 0, 1)], Limit = 1 });
        Assert.InRange(nearest.Rows[0].Meters, 110_000, 111_000);
    }

    [Theory]
    [InlineData("dogs", "breed", false)]
    [InlineData("wanted", "breed", false)]
    [InlineData("trucks", "axles", false)]
    [InlineData("trucks", "parentId", true)]
    [InlineData("items", "extent.width", false)]
    [InlineData("items", "owned.stage", true)]
    [InlineData("items", "inJson.stage", true)]
    public async Task A_field_is_nullable_where_the_model_lets_it_be(string grid, string name, bool isNullable)
    {
        var fields = (await mappings.Server.GetAsync(TestServer.PathOf(grid)))["fields"].EnumerateArray();

        Assert.Equal(isNullable, fields.Single(it => it.GetProperty("name").ValueEquals(name)).GetProperty("nullable").GetBoolean());
    }

    public sealed class Guide : IAsyncLifetime
    {
        private const string Rows = """
            insert into "Area" ("Id", "Name", "Plate") values (1, 'Kerry', 'KY');
            insert into "Inn" ("Id", "AreaId", "Review", "Place") values
                (1, 1, 'un lit', 'POINT(0 9)'), (2, 1, 'des chevaux', 'POINT(0 2)'), (3, 1, 'des chevaux, deux chevaux', 'POINT(0 4)');
            """;

        private TestDatabase database = null!;

        public TestServer Server { get; private set; } = null!;

        public async ValueTask InitializeAsync()
        {
            database = await TestDatabase.CreateAsync();
            Server = await TestHost.StartAsync(services => services
                .AddDbContext<GuideContext>(options =>
                    options.UseNpgsql(database.ConnectionString, npgsql => npgsql.UseNetTopologySuite()))
                .AddGridApi<GuideContext>(api => api
                    .Grid<Area>("areas", grid => grid.Display(it => it.Plate).Tree(it => it.ParentId, it => it.Name))
                    .Grid<Inn>("inns", grid => grid.Field(it => it.Review, field => field.TextSearchConfig("french")))));
            await using var scope = Server.Services.CreateAsyncScope();
            await database.ExecuteAsync(scope.ServiceProvider.GetRequiredService<GuideContext>().Database.GenerateCreateScript() + Rows);
        }

        public async ValueTask DisposeAsync()
        {
            await Server.DisposeAsync();
            await database.DisposeAsync();
        }
    }

    private sealed record Area(int Id, int? ParentId, string Name, string Plate);

    private sealed record Inn(int Id, int AreaId, string Review, Point Place)
    {
        public Area? Area { get; set; }
    }

    private sealed record NearInn(int Id, [property: JsonPropertyName("_distance")] double Meters);

    private sealed class GuideContext(DbContextOptions<GuideContext> options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) =>
            modelBuilder.Entity<Inn>().Property(it => it.Place).HasColumnType("geometry(Point,4326)");
    }
}
