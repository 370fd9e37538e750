using GridApi.Tests.Harness;

namespace GridApi.Tests.Grouping;

public sealed class GroupQueryTests(Sales sales) : IClassFixture<Sales>
{
    private const string Sum = """ "aggregates":[{"field":"total","fn":"sum"}] """;

    [Fact]
    public async Task A_level_has_its_groups_their_count_and_the_totals()
    {
        var reply = await sales.PostAsync("query", $$"""{"groupBy":["Region","year"],{{Sum}},"limit":2}""");

        Json.AssertEqual("""[{"region":null,"_count":2,"total_sum":5},{"region":"","_count":1,"total_sum":2.5}]""", reply["rows"]);
        Json.AssertEqual("""{"total_sum":17.5}""", reply["totals"]);
        Assert.Equal((3, true, true), (reply.RowCount, reply.IsExact, reply.HasMore));
    }

    [Theory]
    [InlineData("""{"groupKeys":[null]}""", 2, 2, "5")]
    [InlineData("""{"groupKeys":[null,"2023"],"count":"none"}""", 1, null, "5")]
    [InlineData("""{"start":7}""", 0, 3, "17.5")]
    [InlineData("""{"limit":0}""", 0, 3, "17.5")]
    [InlineData("""{"groupKeys":["nowhere"]}""", 0, 0, "null")]
    public async Task Totals_and_the_count_do_not_depend_on_the_window(string more, int rows, int? count, string total)
    {
        var reply = await sales.PostAsync("query", Json.Merge($$"""{"groupBy":["region","year"],{{Sum}}}""", more));

        Assert.Equal((rows, count), (reply.Rows.Length, (int?)reply.RowCount));
        Json.AssertEqual(total, reply["totals"].GetProperty("total_sum"));
    }

    [Theory]
    [InlineData("big", "sum", "\"18446744073709551613\"")]
    [InlineData("big", "avg", "\"9223372036854775806.5\"")]
    [InlineData("big", "median", "\"9223372036854775806.5\"")]
    [InlineData("fine", "sum", "\"100000000000000000000.1234567890123456789012345\"")]
    [InlineData("fine", "avg", "\"50000000000000000000.06172839450617283945061725\"")]
    [InlineData("single", "sum", "16777217.1")]
    [InlineData("double", "sum", "1")]
    [InlineData("double", "median", "1")]
    public async Task No_digit_is_lost(string field, string fn, string expected)
    {
        foreach (var groupBy in new[] { "", "id" })
        {
            var reply = await sales.Server.QueryAsync("numbers", new { groupBy, aggregates = new[] { new { field, fn, @as = "it" } } });
            Json.AssertEqual(expected, reply["totals"].GetProperty("it"));
        }
    }

    [Fact]
    public async Task A_url_groups_too()
    {
        var reply = await sales.Server.GetAsync(TestServer.PathOf(
            "sales", """rows?groupBy=year,paid&groupKeys=[2023]&aggregates=[{"field":"extra.size","fn":"max"}]&sort=-extra.size_max"""));

        Assert.Equal("true:1 false:null", Sales.Cells(reply["rows"], "paid", "extra.size_max"));
    }

    [Fact]
    public async Task Groups_are_counted_as_the_mode_says()
    {
        Task<Reply> CountAsync(string count, int start = 0) => sales.Server.QueryAsync("counted", new { groupBy = "part", count, start });

        var (auto, estimated, last) = (await CountAsync("auto"), await CountAsync("estimated"), await CountAsync("estimated", 950));

        Assert.Equal((1000, true, 1000, true), (auto.RowCount, auto.IsExact, last.RowCount, last.IsExact));
        Assert.True(estimated is { RowCount: > 100, IsExact: false });
    }

    [Theory]
    [InlineData("""{"groupBy":"year"}""", """{"groupBy":"paid"}""")]
    [InlineData("""{"groupBy":"year"}""", """{"sort":"-_count"}""")]
    [InlineData("""{"groupBy":"year","groupKeys":[2023]}""", """{"groupKeys":[2024]}""")]
    public async Task A_cursor_belongs_to_its_own_list(string query, string change)
    {
        var first = await sales.PostAsync("query", Json.Merge(query, new { limit = 1 }));

        (await sales.PostAsync("query", Json.Merge(Json.Merge(query, change), new { after = first.Next }))).AssertInvalid("after");
    }

    [Fact]
    public async Task A_pivot_has_the_columns_of_the_whole_filtered_set_under_different_names()
    {
        var reply = await sales.PostAsync(
            "query", $$"""{"groupBy":"year,paid","groupKeys":[2024],"pivotBy":["stage"],{{Sum}},"sort":"-null 2_total_sum"}""");

        Json.AssertEqual("""["null_total_sum","done_total_sum","in_work_total_sum","null 2_total_sum"]""", reply["pivotFields"]);
        Json.AssertEqual("""{"field":"null 2_total_sum","keys":["null"],"aggregate":"total_sum"}""", reply["pivotColumns"][3]);
        Assert.Equal("true:2.5:null null:null:null", Sales.Cells(reply["rows"], "paid", "null 2_total_sum", "done_total_sum"));
    }

    [Fact]
    public async Task Explain_shows_the_one_scan_of_a_level()
    {
        var reply = await sales.PostAsync("explain", $$"""{"groupBy":"region,year","groupKeys":["x'y"],{{Sum}}}""");

        Assert.Equal("groups", reply["strategy"].GetString());
        Assert.Equal(2, reply["plan"].GetRawText().Split("\"Relation Name\"").Length);
        Assert.DoesNotContain("x'y", reply["sql"].GetString());
    }

    [Theory]
    [InlineData("""{"groupBy":["secret"]}""", "groupBy[0]", "Unknown field")]
    [InlineData("""{"aggregates":[{"field":"secret","fn":"sum"}]}""", "aggregates[0].field", "Unknown field")]
    [InlineData("""{"groupBy":["region"],"sort":"secret"}""", "sort[0]", "Unknown field")]
    [InlineData("""{"groupBy":["note"]}""", "groupBy[0]", "not filterable")]
    [InlineData("""{"pivotBy":["note"],"aggregates":[{"field":"id","fn":"sum"}]}""", "pivotBy[0]", "not filterable")]
    [InlineData("""{"pivotBy":["year"]}""", "pivotBy[0]", "aggregates")]
    [InlineData("""{"groupBy":[{"field":"year","by":"month"}]}""", "groupBy[0].field", "no date")]
    [InlineData("""{"groupBy":[{"field":"year","by":"moth"}]}""", "groupBy[0].by", "month")]
    [InlineData("""{"groupBy":["year"],"groupKeys":["soon"]}""", "groupKeys[0]", "number")]
    [InlineData("""{"groupBy":["year"],"groupKeys":[1,2]}""", "groupKeys[1]", "more keys")]
    [InlineData("""{"groupBy":["region"],"sort":[{"field":"_key","absolute":true}]}""", "sort[0].field", "no number")]
    [InlineData("""{"aggregates":[{"field":"region","fn":"sum"}]}""", "aggregates[0]", "numbers")]
    [InlineData("""{"aggregates":[{"field":"id","fn":"mean"}]}""", "aggregates[0].fn", "Unknown function")]
    [InlineData("""{"aggregates":[{"field":"id","fn":"sum","as":"_count"}]}""", "aggregates[0]", "another name")]
    [InlineData("""{"aggregates":[{"field":"id","fn":"sum"},{"field":"ID","fn":"sum"}]}""", "aggregates[1]", "another name")]
    [InlineData("""{"groupBy":["year"],"aggregates":[{"field":"id","fn":"sum","as":"year"}]}""", "aggregates[0]", "another name")]
    public async Task A_fault_is_reported_where_it_was_sent(string query, string path, string words) =>
        (await sales.PostAsync("query", query)).AssertInvalid(path, words);

    [Theory]
    [InlineData("""{"groupBy":"unknown,year"}""", "groupLevels")]
    [InlineData("""{"pivotBy":"unknown,year"}""", "groupLevels")]
    [InlineData("""{"aggregates":[{"field":"a","fn":"sum"},{"field":"b","fn":"sum"},{"field":"c","fn":"sum"}]}""", "aggregates")]
    [InlineData("""{"pivotBy":"stage","aggregates":[{"field":"id","fn":"sum"}]}""", "pivotColumns")]
    [InlineData("""{"groupBy":"paid","pivotBy":"year","aggregates":[{"field":"id","fn":"sum"},{"field":"id","fn":"max"}]}""",
        "pivotColumns")]
    public async Task A_limit_is_named(string query, string limit) => (await sales.PostAsync("query", query, "small")).AssertLimit(limit);

    [Theory]
    [InlineData("avg")]
    [InlineData("median")]
    public async Task A_pivot_may_be_as_wide_as_its_limit(string fn)
    {
        var query =
            new { groupBy = "id", pivotBy = "part", aggregates = new[] { new { field = "id", fn } }, filter = "part < 500", limit = 1 };

        var reply = await sales.Server.QueryAsync("counted", query);

        Assert.Equal((500, 1499), (reply["pivotFields"].GetArrayLength(), reply["totals"].GetProperty($"499_id_{fn}").GetInt32()));
    }
}
