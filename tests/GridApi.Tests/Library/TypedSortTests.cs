using GridApi.Tests.Harness;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Library;

public sealed class TypedSortTests
{
    [Fact]
    public async Task A_typed_sort_places_nulls_and_takes_absolute_values_in_a_grid_and_in_an_own_query()
    {
        var sort = GridSort.By<Reading>(it => it.Degrees) with { NullsFirst = true, Absolute = true };
        await using var database = await TestDatabase.CreateBareAsync("""
            create table "Reading" ("Id" int primary key, "Degrees" int, "Place" text not null, "Shadow" int not null default 7);
            insert into "Reading" values (1, -9, 'roof'), (2, 4, 'cellar'), (3, null, 'attic'), (4, -1, 'yard');
            """);
        await using var server = await TestHost.StartAsync(services => services
            .AddDbContext<ReadingContext>(options => options.UseNpgsql(database.ConnectionString))
            .AddGridApi<ReadingContext>(api => api.Grid<Reading>("readings", grid => grid.SortBy(sort))));
        await using var scope = server.Services.CreateAsyncScope();
        var db = scope.ServiceProvider.GetRequiredService<ReadingContext>();

        var page = await db.Set<Reading>().ToGridPageAsync(new() { Sort = [sort] });

        Assert.Equal([3, 4, 2, 1], (await server.QueryAsync("readings")).Ids);
        Assert.Equal(["3  attic", "4 -1 yard", "2 4 cellar", "1 -9 roof"], page.Rows.Select(it => $"{it.Id} {it.Degrees} {it.Place}"));
        Assert.All(page.Rows, row => Assert.Same(db, row.Owner()));
    }

    /// <summary>EF Core makes it through a constructor that takes a value and the context, and through a private setter.</summary>
    private sealed class Reading(string place, DbContext context)
    {
        public int Id { get; private set; }

        public int? Degrees { get; set; }

        public string Place { get; } = place;

        public DbContext Owner() => context;
    }

    private sealed class ReadingContext(DbContextOptions<ReadingContext> options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.Entity<Reading>(reading =>
        {
            reading.Property(it => it.Place);
            reading.Property<int>("Shadow");
        });
    }
}
