namespace Shop.Model;

internal enum OrderStatus { New, Paid, Shipped }

internal sealed class Order : TenantRow
{
    public int CustomerId { get; set; }

    public Customer Customer { get; set; } = null!;

    public OrderStatus Status { get; set; }

    public decimal Total { get; set; }

    public DateOnly PlacedOn { get; set; }

    public string? Seller { get; set; }

    public bool IsDeleted { get; set; }
}
