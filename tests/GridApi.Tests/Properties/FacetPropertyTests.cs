using System.Text.Json;
using CsCheck;
using GridApi.Tests.Harness;
using Row = System.Collections.Generic.Dictionary<string, object?>;

namespace GridApi.Tests.Properties;

public sealed class FacetPropertyTests(SampleTable data) : IClassFixture<SampleTable>
{
    [Fact]
    public async Task Random_facets_count_what_the_evaluator_does()
    {
        var cases = Gen.Select(QueryGenerators.Filters, Gen.OneOf(SampleTable.Columns), Gen.Int[1, 8], Gen.OneOf("", "", "A", "%", "é"));
        foreach (var (inner, column, limit, typed) in cases.Seeded(seed: 10, count: 300))
        {
            // The 'or' with another field keeps the random part in force, and the facet must ignore the condition beside it.
            var (field, search) = (column.Name, column.IsText || column.IsArray ? typed : "");
            var others = JsonSerializer.SerializeToElement(new { or = new object[] { inner, new { field = "id", op = "lt", value = 5 } } });
            var filter = new { and = new object[] { others, new { field, op = "isNull" } } };
            var rows = SampleTable.Rows.Filter(others).ToList();
            var counted = rows.SelectMany(row => row[field] is string[] elements ? elements.Distinct().Cast<object?>() : [row[field]])
                .Where(value => search == "" || (value as string)?.Contains(search, StringComparison.OrdinalIgnoreCase) is true)
                .GroupBy(value => value)
                .Select(same => new Row { ["value"] = same.Key, ["count"] = (decimal)same.Count(), ["id"] = null })
                .Sort([new("count", "desc"), new("value", "asc")])
                .Select(row => new { value = row["value"], count = row["count"] })
                .ToList();

            var request = new { filter, facets = new[] { new { field, search, limit } } };
            var facet = (await data.Server.PostAsync(TestServer.PathOf("samples", "facets"), request))["facets"].GetProperty(field);

            Json.AssertEqual(Json.Text(counted.Take(limit)), facet.GetProperty("values"));
            Assert.Equal(counted.Count > limit, facet.GetProperty("hasMore").GetBoolean());
            if (column.IsNumber || field == "day")
                AssertRange(facet, [.. rows.Where(row => row[field] is not null).Sort([new(field, "asc")])], field);
        }
    }

    private static void AssertRange(JsonElement facet, List<Row> sorted, string field)
    {
        var buckets = facet.GetProperty("buckets").EnumerateArray().ToList();
        Json.AssertEqual(JsonSerializer.Serialize(sorted.FirstOrDefault()?[field]), facet.GetProperty("min"));
        Json.AssertEqual(JsonSerializer.Serialize(sorted.LastOrDefault()?[field]), facet.GetProperty("max"));
        Assert.All(buckets, bucket =>
            Assert.Equal(sorted.Filter(bucket.GetProperty("filter")).Count(), bucket.GetProperty("count").GetInt32()));
        Assert.Equal(sorted.Count, buckets.Sum(bucket => bucket.GetProperty("count").GetInt32()));
    }
}
