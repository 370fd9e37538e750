using System.Text.Json.Serialization;
using FluentValidation;
using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace GridApi.Tests.Library;

internal enum Stage { Draft, Paid, Shipped }

internal abstract class TenantRow
{
    public int Id { get; set; }

    [JsonIgnore]
    public string Tenant { get; set; } = "";
}

internal sealed class Buyer : TenantRow
{
    public string Name { get; set; } = "";

    public List<Purchase> Purchases { get; } = [];
}

internal sealed class Purchase : TenantRow
{
    public string Title { get; set; } = "";

    public decimal Total { get; set; }

    public decimal Cost { get; set; }

    public Stage Stage { get; set; }

    public int? BuyerId { get; set; }

    public Buyer? Buyer { get; set; }

    public string? ChangedBy { get; private set; }

    [JsonIgnore]
    public bool IsDeleted { get; set; }

    [JsonIgnore]
    public int Revision { get; set; }

    public void Stamp(string? user) => (ChangedBy, Revision) = (user, Revision + 1);
}

internal sealed record Sale(int Id, string Title, Stage Stage, string? Buyer, decimal Margin, string Source);

internal sealed class StoreContext(DbContextOptions<StoreContext> options, IHttpContextAccessor http) : DbContext(options)
{
    public DbSet<Buyer> Buyers => Set<Buyer>();

    public DbSet<Purchase> Purchases => Set<Purchase>();

    public string Tenant => http.HttpContext?.User.FindFirst("tenant")?.Value ?? "";

    public string? User => http.HttpContext?.User.FindFirst("sub")?.Value;

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<Buyer>().ToTable("buyers").HasQueryFilter(buyer => buyer.Tenant == Tenant);
        var purchases = modelBuilder.Entity<Purchase>().ToTable("purchases");
        purchases.HasQueryFilter(purchase => purchase.Tenant == Tenant && !purchase.IsDeleted);
        purchases.Property(purchase => purchase.Revision).IsConcurrencyToken();
        purchases.HasIndex(purchase => new { purchase.Tenant, purchase.Title }).IsUnique();
    }
}

/// <summary>Fills in the tenant, says who changed a purchase, and keeps deleted ones.</summary>
internal sealed class Auditor : SaveChangesInterceptor
{
    public override ValueTask<InterceptionResult<int>> SavingChangesAsync(
        DbContextEventData eventData, InterceptionResult<int> result, CancellationToken cancellationToken = default)
    {
        var store = (StoreContext)eventData.Context!;
        foreach (var entry in store.ChangeTracker.Entries<Purchase>().Where(entry => entry.State is not EntityState.Unchanged))
        {
            if (entry.State is EntityState.Deleted)
            {
                (entry.State, entry.Entity.IsDeleted) = (EntityState.Modified, true);
            }

            entry.Entity.Tenant = store.Tenant;
            entry.Entity.Stamp(store.User);
        }

        return new(result);
    }
}

internal sealed class PurchaseValidator : AbstractValidator<Purchase>
{
    public PurchaseValidator()
    {
        RuleFor(purchase => purchase.Total).GreaterThanOrEqualTo(0).WithMessage("No refunds.");
        RuleFor(purchase => purchase.Cost).LessThanOrEqualTo(purchase => purchase.Total + 1000).WithMessage("It cost {PropertyValue}.");
    }
}
