using System.Globalization;
using System.Text.Json;
using CsCheck;
using GridApi.Tests.Harness;
using Row = System.Collections.Generic.Dictionary<string, object?>;

namespace GridApi.Tests.Properties;

public sealed class GroupPropertyTests(SampleTable data) : IClassFixture<SampleTable>
{
    private static readonly SampleColumn[] Scalars = [.. SampleTable.Columns.Where(column => !column.IsArray)];

    private static readonly Gen<Level> Levels = Gen.OneOf<Level>(
        [.. Scalars.Select(column => new Level(column.Name)),
            .. new[] { "year", "quarter", "month", "week" }.Select(by => new Level("day", by))]);

    private static readonly Gen<Measure[]> Measures = Gen
        .OneOf([.. Scalars.SelectMany(column => FunctionsOf(column).Select(fn => new Measure(column.Name, fn)))])
        .Array[1, 3]
        .Select(measures => measures.Distinct().ToArray());

    [Fact]
    public async Task Each_level_on_a_random_way_down_is_the_evaluators()
    {
        var cases = Gen.Select(QueryGenerators.Filters, Levels.Array[0, 3], Levels.Array[0, 2], Measures, Gen.Int[0, 1000]);
        foreach (var (filter, groupBy, pivotBy, aggregates, choice) in cases.Seeded(seed: 11, count: 150))
        {
            var matching = SampleTable.Rows.Filter(filter).ToList();
            var columns = aggregates.Select(measure => (Keys: Array.Empty<object?>(), Measure: measure)).ToList();
            if (pivotBy.Length > 0)
                columns.AddRange(matching.PivotKeys(pivotBy).SelectMany(keys => aggregates.Select(measure => (keys, measure))));

            for (List<object?> groupKeys = []; ;)
            {
                var query = new { filter, groupBy, groupKeys, pivotBy, aggregates };
                var (reply, rows) = (await data.Server.QueryAsync("samples", query), matching.Under(groupBy, groupKeys));
                string[] names =
                    [.. aggregates.Select(it => $"{it}"), .. pivotBy.Length > 0 ? reply["pivotFields"].Deserialize<string[]>()! : []];
                Assert.Equal(columns.Count, names.Length);

                void AssertCells(IEnumerable<Row> set, JsonElement actual)
                {
                    foreach (var ((keys, measure), name) in columns.Zip(names))
                        AssertSame(query, measure.Of(set.Under(pivotBy, keys)), actual.GetProperty(name));
                }

                AssertCells(rows, reply["totals"]);
                if (groupKeys.Count == groupBy.Length || rows.Count == 0)
                {
                    Assert.Equal(rows.Ids(), reply.Ids);
                    break;
                }

                var groups = rows.Groups(groupBy[groupKeys.Count]);
                Assert.Equal((groups.Count, groups.Count), (reply.Rows.Length, reply.RowCount));
                foreach (var (group, actual) in groups.Zip(reply.Rows))
                {
                    AssertSame(query, group.Key, actual.GetProperty(groupBy[groupKeys.Count].Field));
                    Assert.Equal(group.Count(), actual.GetProperty("_count").GetInt32());
                    AssertCells(group, actual);
                }

                groupKeys.Add(groups[choice % groups.Count].Key);
            }
        }
    }

    [Theory]
    [InlineData("samples")]
    [InlineData("browser")]
    public async Task A_random_walk_gives_the_sorted_groups(string grid)
    {
        var steps = Gen.Select(Gen.Int[0, 100], Gen.OneOf("asc", "desc"), Gen.OneOf(null, "first", "last")).Array[0, 3];
        var cases = Gen.Select(Levels, Measures, steps, Gen.Int[2, 5], Gen.OneOf("auto", "none", "exact", "estimated"));
        foreach (var (level, aggregates, picks, limit, count) in cases.Seeded(seed: grid[0], count: 30))
        {
            string[] names = [level.Field, "_count", "id", .. aggregates.Select(measure => $"{measure}")];
            var sort = picks.Select(pick => new SortStep(names[pick.Item1 % names.Length], pick.Item2, pick.Item3)).ToList();
            var query = new { groupBy = new[] { level }, aggregates, sort, count };

            // The evaluator ends every sort with the id, so the key stands in for that.
            var expected = SampleTable.Rows.Groups(level)
                .Select(group => new Row(aggregates.ToDictionary(measure => $"{measure}", measure => measure.Of(group)))
                {
                    ["id"] = group.Key,
                    [level.Field] = group.Key,
                    ["_count"] = group.Count(),
                })
                .Sort(sort.FindAll(step => step.Field != "id"), tiesAscending: grid == "browser");
            var actual = (await data.Server.WalkAsync(grid, query, limit)).Column(level.Field);

            Assert.Equal(expected.Count(), actual.Length);
            foreach (var (group, key) in expected.Zip(actual))
                AssertSame(query, group["id"], key);
        }
    }

    private static string[] FunctionsOf(SampleColumn column) =>
    [
        "count", "countDistinct", "first", "last",
        .. column.Name == "flag" ? ["countTrue", "countFalse"] : new[] { "min", "max" },
        .. column.IsNumber ? ["sum", "avg", "median"] : Array.Empty<string>(),
    ];

    // A quotient that does not end comes as text, with a few digits more or fewer than a decimal holds.
    private static void AssertSame(object query, object? expected, JsonElement actual) => Assert.True(
        expected is decimal number && actual.ValueKind is JsonValueKind.String
            ? Math.Abs(number - decimal.Parse(actual.GetString()!, CultureInfo.InvariantCulture)) < 1e-16m
            : JsonElement.DeepEquals(JsonSerializer.SerializeToElement(expected), actual),
        $"{Json.Text(query)}\nExpected {expected} but got {actual.GetRawText()}");
}
