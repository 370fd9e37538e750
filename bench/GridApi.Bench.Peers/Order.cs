namespace GridApi.Bench.Peers;

/// <summary>Leaves out <c>location</c>, which spares OData its slower <c>$select</c>.</summary>
public sealed class Order
{
    public long Id { get; set; }

    public required string Customer { get; set; }

    public required string Status { get; set; }

    public required string Region { get; set; }

    public int Quantity { get; set; }

    public decimal Total { get; set; }

    public double? Discount { get; set; }

    public bool IsGift { get; set; }

    public DateTimeOffset OrderedAt { get; set; }

    public DateOnly? ShippedOn { get; set; }

    public string? Note { get; set; }
}
