using System.Text.Json;
using CsCheck;
using GridApi.Tests.Harness;
using GridApi.Tests.Trees;
using Row = System.Collections.Generic.Dictionary<string, object?>;

namespace GridApi.Tests.Properties;

/// <summary>The sample rows as a tree, with orphans and a cycle, and with rollups of each row's children.</summary>
public sealed class FamilyPropertyTests(SampleTable data) : IClassFixture<SampleTable>
{
    private const string Settings = """
        {"grids": {"samples": {
          "tree": {"parent": "up"},
          "relations": {"kids": {"grid": "samples", "on": {"id": "up"}, "many": true}},
          "fields": {
            "up": {"sql": "case id when 2 then 32 when 31 then 31 when 7 then 99 else nullif(id / 2, 0) end"},
            "count": {"rollup": {"relation": "kids", "fn": "count"}},
            "distinct": {"rollup": {"relation": "kids", "fn": "countDistinct", "field": "flag"}},
            "sum": {"rollup": {"relation": "kids", "fn": "sum", "field": "amount"}},
            "avg": {"rollup": {"relation": "kids", "fn": "avg", "field": "rank"}},
            "min": {"rollup": {"relation": "kids", "fn": "min", "field": "n"}},
            "max": {"rollup": {"relation": "kids", "fn": "max", "field": "n"}}}}}}
        """;

    private static readonly string[] Rollups = ["count", "distinct", "sum", "avg", "min", "max"];

    [Fact]
    public async Task A_random_level_has_the_matches_and_their_kin()
    {
        await using var server = await TestServer.StartAsync(data.Database, Settings);
        var cases = Gen.Select(QueryGenerators.Filters, QueryGenerators.Filters, QueryGenerators.Sorts, Gen.Int[0, 16], Gen.Bool);
        var telling = 0;
        foreach (var (one, other, sort, parent, isAgGrid) in cases.Seeded(seed: 11, count: 250))
        {
            var filter = JsonSerializer.SerializeToElement(new { and = new[] { one, other } });
            var matches = SampleTable.Rows.Filter(filter).Ids();
            var kept = matches.SelectMany(Lineage).ToHashSet();
            kept.UnionWith(SampleTable.Rows.Ids().Where(id => isAgGrid && Lineage(id).Any(matches.Contains)));
            var level = SampleTable.Rows.Sort(isAgGrid ? [] : sort).Ids().Where(id => kept.Contains(id) && ParentOf(id) == parent).ToList();
            var key = parent == 0 ? (int?)null : parent;

            var actual = isAgGrid
                ? TreeTests.Level(
                    await server.PostAsync(
                        TestServer.PathOf("samples", "ag-grid"), new { filter, groupKeys = new[] { key }.OfType<int>() }), "rowData")
                : TreeTests.Level(await server.WalkAsync("samples", new { filter, sort, parent = key }, limit: 2));

            Assert.Equal(string.Join(' ', level.Select(id => $"{id}:{kept.Count(child => ParentOf(child) == id)}")), actual);
            telling += level.Except(matches).Any() ? 1 : 0;
        }

        Assert.True(telling > 50, $"Only {telling} levels had a row that is kept for its kin.");
    }

    [Fact]
    public async Task Random_queries_on_rollups_give_what_the_evaluator_does()
    {
        await using var server = await TestServer.StartAsync(data.Database, Settings);
        var rows = SampleTable.Rows.Select(WithRollups).ToList();
        var leaves = Gen.Select(
            Gen.OneOf(Rollups), Gen.OneOf("eq", "ne", "lt", "ge"), Gen.Int[0, 2], (field, op, value) => new { field, op, value });
        var steps = Gen.Select(Gen.OneOf(Rollups), Gen.OneOf("asc", "desc"), (field, direction) => new SortStep(field, direction));
        foreach (var (leaf, other, sort) in Gen.Select(leaves, QueryGenerators.Filters, steps.Array[0, 1]).Seeded(seed: 12, count: 40))
        {
            var filter = JsonSerializer.SerializeToElement(new { or = new object[] { leaf, other } });

            var reply = await server.WalkAsync("samples", new { filter, sort }, limit: 17);

            var expected = rows.Filter(filter).Sort(sort).ToList();
            Assert.Equal(expected.Ids(), reply.Ids);
            Assert.All(Rollups, name => Assert.Equal(
                expected.Select(row => (decimal?)row[name]),
                reply.Column(name).Select(cell => cell.Deserialize<decimal?>(JsonSerializerOptions.Web))));
        }
    }

    private static int Up(int id) => id switch { 2 => 32, 31 => 31, 7 => 99, _ => id / 2 };

    /// <summary>0 for a root.</summary>
    private static int ParentOf(int id) => Up(id) is var up && up != id && up <= SampleTable.Rows.Count ? up : 0;

    private static HashSet<int> Lineage(int id)
    {
        var seen = new HashSet<int>();
        while (id != 0 && seen.Add(id))
            id = ParentOf(id);
        return seen;
    }

    private static Row WithRollups(Row row)
    {
        var kids = SampleTable.Rows.Where(kid => Up((int)(decimal)kid["id"]!) == (decimal)row["id"]!).ToList();
        List<decimal?> Cells(string name) => [.. kids.Select(kid => (decimal?)kid[name]).Where(cell => cell is not null)];
        return new(row)
        {
            ["count"] = (decimal)kids.Count,
            ["distinct"] = (decimal)kids.Select(kid => kid["flag"]).OfType<bool>().Distinct().Count(),
            ["sum"] = Cells("amount").Count == 0 ? null : Cells("amount").Sum(),
            ["avg"] = Cells("rank").Average(),
            ["min"] = Cells("n").Min(),
            ["max"] = Cells("n").Max(),
        };
    }
}
