using System.Text.Json;
using System.Text.Json.Nodes;
using CsCheck;

namespace GridApi.Tests.Properties;

public sealed class GridFilterPropertyTests
{
    [Fact]
    public void A_filter_keeps_its_rows_and_reads_back_from_JSON_and_text()
    {
        foreach (var sent in QueryGenerators.Filters.Seeded(seed: 11, count: 600))
        {
            var filter = GridFilter.Parse(sent.GetRawText());

            Assert.Equal(SampleTable.Rows.Filter(sent).Ids(), IdsOf(filter));
            Assert.Equal(filter, GridFilter.Parse(filter.ToJson()));
            Assert.Equal(filter, GridFilter.Parse(filter.ToString()));
        }
    }

    [Fact]
    public void Dropping_fields_loses_no_row_and_leaves_no_use_of_them()
    {
        var cases = Gen.Select(QueryGenerators.Filters, Gen.OneOf([.. SampleTable.Columns.Select(column => column.Name)]).Array[1, 2]);
        var (partlyKept, narrowedByRemove) = (0, 0);
        foreach (var (sent, names) in cases.Seeded(seed: 12, count: 2000))
        {
            var (filter, rows) = (GridFilter.Parse(sent.GetRawText()), SampleTable.Rows.Filter(sent).Ids());
            bool Uses(GridFilter it) => names.Any(name => it.ToJson().Contains($"\"field\":\"{name}\"", StringComparison.Ordinal));

            var wider = filter.Without(names);

            Assert.True(!rows.Except(IdsOf(wider)).Any() && !Uses(wider), $"{filter}\nwithout {string.Join(", ", names)} is\n{wider}");
            Assert.True(Uses(filter) || wider == filter, $"{filter} became {wider}");
            partlyKept += wider != filter && wider != GridFilter.Empty ? 1 : 0;
            narrowedByRemove += rows.Except(IdsOf(names.Aggregate(filter, (rest, name) => rest.Remove(name)))).Any() ? 1 : 0;
        }

        // The cases must be ones that a plain removal, or dropping everything, gets wrong.
        Assert.True(partlyKept > 50 && narrowedByRemove > 50, $"{partlyKept} were partly kept, and {narrowedByRemove} narrowed.");
    }

    private static int[] IdsOf(GridFilter filter) =>
        SampleTable.Rows.Filter(JsonSerializer.SerializeToElement(WithValues(JsonNode.Parse(filter.ToJson())))).Ids();

    // The evaluator wants a value on every leaf.
    private static JsonNode? WithValues(JsonNode? node)
    {
        if (node is JsonObject leaf && leaf.ContainsKey("op"))
            leaf.TryAdd("value", null);
        foreach (var child in (node as JsonObject)?.Select(member => member.Value) ?? node as JsonArray ?? [])
            WithValues(child);
        return node;
    }
}
