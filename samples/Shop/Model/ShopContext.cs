using Microsoft.EntityFrameworkCore;

namespace Shop.Model;

internal sealed class ShopContext(DbContextOptions<ShopContext> options, Visitor visitor) : DbContext(options)
{
    public DbSet<Customer> Customers => Set<Customer>();

    public DbSet<Order> Orders => Set<Order>();

    public DbSet<AuditEntry> Audit => Set<AuditEntry>();

    private string Tenant => visitor.Tenant;

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var customers = modelBuilder.Entity<Customer>().HasQueryFilter(customer => customer.Tenant == Tenant);
        customers.Property(customer => customer.FullName).HasComputedColumnSql("\"FirstName\" || ' ' || \"LastName\"", stored: true);
        customers.OwnsOne(customer => customer.Address);

        modelBuilder.Entity<Order>()
            .HasQueryFilter("tenant", order => order.Tenant == Tenant)
            .HasQueryFilter("softDelete", order => !order.IsDeleted)
            .HasOne(order => order.Customer).WithMany(customer => customer.Orders).OnDelete(DeleteBehavior.Restrict);
        modelBuilder.Entity<AuditEntry>().HasQueryFilter(entry => entry.Tenant == Tenant);
    }
}
