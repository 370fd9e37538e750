using GridApi.Server.Demo.Model;

namespace GridApi.Server.Demo;

/// <summary>Makes up orders, the same ones every time.</summary>
internal static class OrderGenerator
{
    private const int Count = 100_000;
    private const int SixYearsInSeconds = 6 * 365 * 24 * 60 * 60;

    private static readonly DateTime First = new(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private static readonly string[] Qualities =
        ["Amber", "Bright", "Cedar", "Copper", "Eastern", "Granite", "Harbour", "Maple", "Northern", "Quiet", "Silver", "Summit"];

    private static readonly string[] Trades =
        ["Bakery", "Books", "Cycles", "Foods", "Freight", "Garden", "Glass", "Optics", "Paper", "Textiles", "Tools", "Toys"];

    private static readonly string[] LegalForms = ["Ltd", "GmbH", "Inc", "SA", "BV"];
    private static readonly string[] Statuses = ["new", "paid", "paid", "shipped", "shipped", "shipped", "returned", "cancelled"];
    private static readonly string[] Notes = ["Leave at reception", "Call before delivery", "Fragile", "Send the invoice by post"];

    public static List<Order> Generate(IEnumerable<City> cities)
    {
        var random = new Random(1);
        // Few enough that each of them gets a list of orders.
        City[] largeCities = [.. cities.Where(city => city.Population >= 100_000)];
        return [.. Enumerable.Range(1, Count).Select(id => Next(id, random, largeCities))];
    }

    private static Order Next(int id, Random random, City[] cities)
    {
        var city = Pick(cities);
        var status = Pick(Statuses);
        var orderedAt = First.AddSeconds(random.Next(SixYearsInSeconds));
        return new(
            id,
            Customer: $"{Pick(Qualities)} {Pick(Trades)} {Pick(LegalForms)}",
            status,
            Region: $"region-{random.Next(40):00}",
            Quantity: random.Next(1, 51),
            Total: random.Next(500_000) / 100m,
            Discount: random.Next(3) == 0 ? random.Next(30) / 100.0 : null,
            IsGift: random.Next(10) == 0,
            orderedAt,
            ShippedOn: status is "shipped" or "returned" ? DateOnly.FromDateTime(orderedAt).AddDays(random.Next(1, 8)) : null,
            Note: random.Next(4) == 0 ? Pick(Notes) : null,
            city.Location,
            city.Id);

        T Pick<T>(T[] choices) => choices[random.Next(choices.Length)];
    }
}
