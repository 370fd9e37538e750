using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Npgsql;

namespace GridApi.Server.Demo.Model;

/// <summary>The demo's tables, keys and indexes.</summary>
internal sealed class DemoContext(NpgsqlConnection connection) : DbContext
{
    public const string Schema = "gridapi_demo";

    /// <summary>How the comment on each of the demo's tables starts, in every version.</summary>
    public const string Mark = "GridApi demo data, version ";

    /// <summary>Raise the number when the model or the data changes, so that the next start loads afresh.</summary>
    public const string CurrentMark = Mark + "3";

    // Past every id in the data.
    private const int FirstNewId = 100_000_000;

    private const string Icu = "und-x-icu";
    private const string PointType = "geometry(Point, 4326)";

    public static IReadOnlyList<string> Tables { get; } = ["countries", "cities", "orders", "places"];

    public static string[] Extensions { get; } = ["postgis", "pg_trgm"];

    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) =>
        optionsBuilder.UseNpgsql(connection, npgsql => npgsql.UseNetTopologySuite());

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.HasDefaultSchema(Schema);
        foreach (var extension in Extensions)
            modelBuilder.HasPostgresExtension(extension);

        var countries = modelBuilder.Entity<Country>().ToTable("countries");
        countries.HasKey(country => country.Code);
        countries.Property(country => country.Name).UseCollation(Icu);
        countries.Property(country => country.NativeName).UseCollation(Icu);
        countries.Property(country => country.Capital).UseCollation(Icu);

        // The key ends every sort, so it ends every index that serves one.
        var cities = modelBuilder.Entity<City>().ToTable("cities");
        cities.Property(city => city.Id).UseIdentityByDefaultColumn().HasIdentityOptions(startValue: FirstNewId);
        cities.Property(city => city.Name).UseCollation(Icu);
        cities.Property(city => city.Location).HasColumnType(PointType);
        cities.HasOne<Country>().WithMany().HasForeignKey(city => city.Country).OnDelete(DeleteBehavior.NoAction);
        cities.HasIndex(city => new { city.Name, city.Id });
        cities.HasIndex(city => new { city.Country, city.Id });
        cities.HasIndex(city => new { city.Population, city.Id });
        cities.HasIndex(city => city.Name).HasMethod("gin").HasOperators("gin_trgm_ops");
        cities.HasIndex(city => city.Location).HasMethod("gist");

        var orders = modelBuilder.Entity<Order>().ToTable("orders");
        orders.Property(order => order.Id).UseIdentityByDefaultColumn().HasIdentityOptions(startValue: FirstNewId);
        orders.Property(order => order.Status).HasDefaultValue("new");
        orders.Property(order => order.IsGift).HasDefaultValue(false);
        orders.Property(order => order.OrderedAt).HasDefaultValueSql("now()");
        orders.Property(order => order.Total).HasPrecision(12, 2);
        orders.Property(order => order.Location).HasColumnType(PointType);
        orders.HasOne<City>().WithMany().HasForeignKey(order => order.CityId).OnDelete(DeleteBehavior.NoAction);
        orders.HasIndex(order => new { order.OrderedAt, order.Id });
        orders.HasIndex(order => new { order.Total, order.Id });
        orders.HasIndex(order => new { order.ShippedOn, order.Id });
        orders.HasIndex(order => new { order.Status, order.OrderedAt, order.Id });
        orders.HasIndex(order => new { order.CityId, order.Id });
        orders.HasIndex(order => order.Customer).HasMethod("gin").HasOperators("gin_trgm_ops");
        orders.HasIndex(order => order.Location).HasMethod("gist");

        var places = modelBuilder.Entity<Place>().ToTable("places");
        places.Property(place => place.Id).ValueGeneratedNever();
        places.Property(place => place.Name).UseCollation(Icu);
        places.HasOne<Place>().WithMany().HasForeignKey(place => place.ParentId).OnDelete(DeleteBehavior.NoAction);
        places.HasIndex(place => new { place.ParentId, place.Id });
        places.HasIndex(place => place.Name).HasMethod("gin").HasOperators("gin_trgm_ops");

        foreach (var table in modelBuilder.Model.GetEntityTypes())
            Describe(table);
    }

    private static void Describe(IMutableEntityType table)
    {
        table.SetComment(CurrentMark);
        foreach (var property in table.GetProperties())
            property.SetColumnName(JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name));
    }
}
