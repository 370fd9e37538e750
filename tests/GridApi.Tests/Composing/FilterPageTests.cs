using System.Net.Http.Json;
using System.Text.Json;
using GridApi.Tests.Harness;
using static GridApi.GridFilter;

namespace GridApi.Tests.Composing;

/// <summary>The examples of docs/csharp-filters.md. A comment that shows a result is checked against it.</summary>
public sealed class FilterPageTests(ServedShop shop) : IClassFixture<ServedShop>
{
    private const string Page = "docs/csharp-filters.md";

    [Fact]
    public void The_page_shows_this_code() => DocExamples.AssertTakenFrom(Page, "tests/GridApi.Tests/Composing/FilterPageTests.cs");

    [Fact]
    public void An_example_that_differs_from_the_code_is_found() =>
        Assert.Equal(["b(1\n", "a();\nc();\n"], DocExamples.Strays(
            "```csharp\na();\nb(1);\n```\n```csharp\nb(1\n```\n```csharp\na();\nc();\n```", "  a();\n\n  b(1);\n  c();"));

    [Fact]
    public async Task Building()
    {
        var http = shop.Server.Http;

        var filter = AllOf(
            AnyOf(Field("name").StartsWith("dub"), Field("tags").HasAny(["a", "c"])),
            Field("orders").Any(Field("total").Gt(100)),
            Not(Field("day").Lt(Variable("weeksAgo", 2))));

        using var response = await http.PostAsJsonAsync("/api/v1/grids/shops/query", new { filter, limit = 50 });

        var rows = Json.Parse(await response.Content.ReadAsStringAsync()).GetProperty("rows");
        Assert.Equal("Dublin", Assert.Single(rows.EnumerateArray()).GetProperty("name").GetString());
    }

    [Fact]
    public void Optional_values()
    {
        (string? status, decimal? min, decimal? max, int? seller) = (null, 10m, null, null);

        var filter = AllOf(
            Optional("status").Eq(status),
            Optional("total").Between(min, max),
            Optional("seller_id", testForNull: true).Eq(seller));
        // total >= 10 AND seller_id IS NULL

        AssertShown(filter);
    }

    [Fact]
    public void Reading_and_inspecting()
    {
        var filter = Parse("country = 'IE' AND (population > 1000 OR capital = true)");
        var again = JsonSerializer.Deserialize<GridFilter>(filter.ToJson());
        var names = filter.Conditions().Select(condition => condition.Name);
        // country, population, capital

        Assert.Equal(filter, again);
        AssertShown(string.Join(", ", names));
    }

    [Fact]
    public void Editing()
    {
        var edited = Parse("status = 'new' AND total > 10 AND region = 'north'")
            .AddIfAbsent("archived", Field("archived").Eq(false))
            .Replace("total", Field("total").Gt(20))
            .Remove("region")
            .SetOrRemove("status", Optional("status").Eq(null));
        // total > 20 AND archived = false

        var wider = Parse("(cost > 5 OR total > 9) AND NOT (cost IS NULL OR status = 'void')").Without("cost");
        // NOT status = 'void'

        AssertShown(edited);
        AssertShown(wider);
    }

    private static void AssertShown(object result) => Assert.Contains($"\n// {result}\n", Repository.Read(Page));
}
