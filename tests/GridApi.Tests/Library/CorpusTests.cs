using GridApi.Tests.Conformance;
using GridApi.Tests.Harness;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using NetTopologySuite.Geometries;

namespace GridApi.Tests.Library;

public sealed class CorpusTests
{
    [Theory]
    [InlineData("ag-grid")]
    [InlineData("area")]
    [InlineData("mui")]
    [InlineData("react-bootstrap")]
    public async Task The_corpus_passes_through_an_entitys_grid(string dialect)
    {
        await using var database = await TestDatabase.CreateAsync(await File.ReadAllTextAsync(Corpus.PathOf("people.sql")));
        await database.ExecuteAsync(
            "insert into people select id + 1000, name, city, role, age, salary, score, active, born, seen, location from people");
        await using var server = await TestHost.StartAsync(services => services
            .AddDbContext<PeopleContext>(options => options.UseNpgsql(database.ConnectionString, npgsql => npgsql.UseNetTopologySuite()))
            .AddGridApi<PeopleContext>(api => api.Grid<Person>("people")));

        Assert.NotEmpty(Corpus.In(dialect));
        await Assert.AllAsync(Corpus.In(dialect), async recorded =>
        {
            var query = new { recorded.Filter, recorded.TimeZone, recorded.SearchFields, limit = 2 * ServedPeople.RowCount };
            recorded.AssertMatches((await server.QueryAsync("people", query)).Ids);
        });
    }

    private sealed record Person(
        int Id, string? Name, string? City, string? Role, int? Age, decimal? Salary, double? Score, bool? Active, DateOnly? Born,
        DateTime? Seen, Point? Location);

    private sealed class PeopleContext(DbContextOptions<PeopleContext> options) : DbContext(options)
    {
        private int LastId { get; } = ServedPeople.RowCount;

        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            var people = modelBuilder.Entity<Person>().ToTable("people").HasQueryFilter(person => person.Id <= LastId);
            foreach (var property in people.Metadata.GetProperties())
            {
                property.SetColumnName(property.Name.ToLowerInvariant());
            }
        }
    }
}
