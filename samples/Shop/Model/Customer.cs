namespace Shop.Model;

internal sealed class Customer : TenantRow
{
    public required string FirstName { get; set; }

    public required string LastName { get; set; }

    /// <summary>The database computes it.</summary>
    public string FullName { get; private set; } = "";

    public Address Address { get; set; } = new();

    public List<Order> Orders { get; } = [];
}

internal sealed class Address
{
    public string City { get; set; } = "";

    public string Country { get; set; } = "";
}
