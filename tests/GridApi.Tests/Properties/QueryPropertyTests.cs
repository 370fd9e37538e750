using CsCheck;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Properties;

public sealed class QueryPropertyTests(SampleTable data) : IClassFixture<SampleTable>
{
    [Fact]
    public async Task A_random_filter_matches_the_rows_that_the_evaluator_does()
    {
        var telling = 0;
        foreach (var filter in QueryGenerators.Filters.Seeded(seed: 1, count: 800))
        {
            var expected = SampleTable.Rows.Filter(filter).Ids();
            AssertSame(new { filter }, expected, (await data.Server.FilterAsync("samples", filter)).Ids);
            telling += expected.Length > 0 && expected.Length < SampleTable.Rows.Count ? 1 : 0;
        }

        Assert.True(telling > 400, $"Only {telling} filters told rows apart.");
    }

    [Theory]
    [InlineData("samples")]
    [InlineData("browser")]
    public async Task A_random_range_is_that_slice_of_the_sorted_rows(string grid)
    {
        var cases = Gen.Select(QueryGenerators.Filters, QueryGenerators.Sorts, Gen.Int[0, 62], Gen.Int[1, 30]);
        foreach (var (filter, sort, start, limit) in cases.Seeded(seed: 2, count: 250))
        {
            var all = SampleTable.Rows.Filter(filter).Sort(sort, tiesAscending: grid == "browser").Ids();
            var query = new { filter, sort, start, limit };

            var reply = await data.Server.QueryAsync(grid, query);

            AssertSame(query, [.. all.Skip(start).Take(limit)], reply.Ids);
            Assert.Equal((all.Length, start + limit < all.Length), (reply.RowCount, reply.HasMore));
        }
    }

    [Theory]
    [InlineData("samples", 60)]
    [InlineData("browser", 30)]
    [InlineData("keyless", 20)]
    [InlineData("viewed", 20)]
    public async Task A_random_walk_gives_the_sorted_rows(string grid, int count)
    {
        var cases = Gen.Select(
            QueryGenerators.Filters, QueryGenerators.Sorts, Gen.Int[3, 15], Gen.OneOf("none", "exact", "estimated"));
        foreach (var (filter, steps, limit, counting) in cases.Seeded(seed: grid.Length + count, count))
        {
            // A grid without a key promises a steady order among ties, but no particular one.
            var sort = grid is "keyless" or "viewed" ? [.. steps, new("id", "asc")] : steps;
            var query = new { filter, sort, count = counting };

            var expected = SampleTable.Rows.Filter(filter).Sort(sort, tiesAscending: grid == "browser").Ids();
            AssertSame(query, expected, (await data.Server.WalkAsync(grid, query, limit)).Ids);
        }
    }

    private static void AssertSame(object query, int[] expected, List<int> actual) =>
        Assert.True(expected.SequenceEqual(actual), $"{Json.Text(query)}\nExpected {Json.Text(expected)}\nbut got {Json.Text(actual)}");
}
