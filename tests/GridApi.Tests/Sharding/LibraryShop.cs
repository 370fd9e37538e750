using System.Text.Json;
using GridApi.Tests.Harness;
using GridApi.Tests.Library;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Sharding;

/// <summary>An application on the library over the tables of <see cref="ShardedShop"/>, with a query filter on its folders.</summary>
internal static class LibraryShop
{
    public static async Task<TestServer> StartAsync(string connection)
    {
        void Configure(IServiceCollection services) => services
            .AddDbContext<ShopContext>(options => options.UseNpgsql(connection))
            .AddGridApi<ShopContext>(api => api
                .Grid<Country>("countries", grid => grid.Editable().Rollup("customerCount", it => it.Customers, "count"))
                .Grid<Customer>("customers", grid => grid.Editable().Rollup("spent", it => it.Sales, "sum", sale => sale.Total))
                .Grid<Sale>("sales", grid => grid.Editable())
                .Grid<Review>("reviews", grid => grid.Editable())
                .Grid<Folder>("folders", grid => grid.Editable())
                .Grid("tree", db => db.Set<Folder>(), grid => grid.Key(it => it.Id).Tree(it => it.ParentId))
                .Grid("lines", db => db.Set<Sale>().Select(it => new { it.Tenant, it.Id, it.Total, Buyer = it.Buyer!.Name }))
                .Grid("takings", db => db.Set<Sale>().GroupBy(it => it.Tenant)
                    .Select(all => new { Tenant = all.Key, Sum = all.Sum(it => it.Total) })));

        return await TestHost.StartAsync(Configure, Map);
    }

    private static void Map(WebApplication app)
    {
        app.MapPost("/sales", (GridRequest request, ShopContext db) => db.Set<Sale>().ToGridPageAsync(request));
        app.MapPost("/folders", (GridRequest request, ShopContext db) => db.Set<Folder>().ToGridPageAsync(request));
        app.MapPost("/countries", (GridRequest request, ShopContext db) => db.Set<Country>().ToGridPageAsync(request));
        app.MapPost("/tenants/{tenant}/sales", (int tenant, GridRequest request, ShopContext db) => db.Set<Sale>()
            .Where(it => it.Tenant == tenant).OrderByDescending(it => it.Total)
            .Select(it => new { it.Tenant, it.Id, it.Total, Buyer = it.Buyer!.Name }).ToGridPageAsync(request));
        app.MapPost("/customers", (GridRequest request, ShopContext db) => db.Set<Customer>()
            .Select(it => new { it.Tenant, it.Id, Nation = it.Nation!.Name, Spent = it.Sales.Sum(sale => sale.Total) })
            .ToGridPageAsync(request));
        app.MapPost("/customers/sales", (GridRequest request, ShopContext db) => db.Set<Customer>()
            .Select(it => new { it.Tenant, it.Id, Big = it.Sales.Where(sale => sale.Total > 990).Select(sale => sale.Id).Order().ToList() })
            .ToGridPageAsync(request));
        app.MapPost("/settings", (GridRequest request, ShopContext db) => db.Database
            .SqlQueryRaw<Setting>("select id as \"Id\", current_setting('statement_timeout' || left(name, 0)) as \"Timeout\" from places")
            .ToGridPageAsync(request));
        app.MapPost("/reviews", (GridRequest request, ShopContext db) => db.Set<Review>()
            .Select(it => new { it.Id, Author = it.Author!.Name }).ToGridPageAsync(request));
    }

    private sealed record Country(string Code, string Name)
    {
        public List<Customer> Customers { get; } = [];
    }

    private sealed record Customer(int Tenant, int Id, string Name, string? Country)
    {
        public Country? Nation { get; set; }

        public List<Sale> Sales { get; } = [];

        public List<Review> Reviews { get; } = [];
    }

    private sealed record Sale(int Tenant, int Id, int? CustomerId, decimal Total)
    {
        public Customer? Buyer { get; set; }
    }

    private sealed record Review(int Id, int? Tenant, int? CustomerId, int? Stars)
    {
        public Customer? Author { get; set; }
    }

    private sealed record Setting(int Id, string Timeout);

    private sealed record Folder(int Tenant, int Id, int? ParentId, string? Name);

    private sealed class ShopContext(DbContextOptions<ShopContext> options, IHttpContextAccessor http) : DbContext(options)
    {
        private int Tenant => int.TryParse(http.HttpContext?.User.FindFirst("tenant")?.Value, out var tenant) ? tenant : 0;

        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            modelBuilder.Entity<Country>().ToTable("countries").HasKey(it => it.Code);

            var customers = modelBuilder.Entity<Customer>().ToTable("customers");
            customers.HasKey(it => new { it.Tenant, it.Id });
            customers.HasOne(it => it.Nation).WithMany(it => it.Customers).HasForeignKey(it => it.Country);

            var sales = modelBuilder.Entity<Sale>().ToTable("sales");
            sales.HasKey(it => new { it.Tenant, it.Id });
            sales.HasOne(it => it.Buyer).WithMany(it => it.Sales).HasForeignKey(it => new { it.Tenant, it.CustomerId });

            var reviews = modelBuilder.Entity<Review>().ToTable("reviews");
            reviews.Property(it => it.Id).ValueGeneratedNever();
            reviews.HasOne(it => it.Author).WithMany(it => it.Reviews).HasForeignKey(it => new { it.Tenant, it.CustomerId });

            var folders = modelBuilder.Entity<Folder>().ToTable("folders").HasQueryFilter(it => it.Tenant == Tenant);
            folders.HasKey(it => new { it.Tenant, it.Id });

            foreach (var property in modelBuilder.Model.GetEntityTypes().SelectMany(type => type.GetProperties()))
                property.SetColumnName(JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name));
        }
    }
}
