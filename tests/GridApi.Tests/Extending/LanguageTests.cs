using GridApi.Core.Errors;
using GridApi.EntityFrameworkCore;
using GridApi.Tests.Editing;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Extending;

[Collection(nameof(ServedCrew))]
public sealed class LanguageTests(ServedCrew crew)
{
    private static readonly Dictionary<string, Action<GridApiBuilder<CrewContext>>> Faults = new()
    {
        ["'contains' is taken"] = api => api.SqlOperator("contains", "{column}", "text"),
        ["'BT' is taken"] = api => api.SqlOperator("BT", "{column}", "text"),
        ["camel case"] = api => api.SqlOperator("is_odd", "{column}", "text"),
        ["needs {column}"] = api => api.SqlOperator("odd", "true", "text"),
        ["Did you mean 'text'"] = api => api.SqlOperator("odd", "{column}", "txt"),
        ["Name the types"] = api => api.SqlOperator("odd", "{column}"),
        ["Give it a type"] = api => api.SqlOperator("odd", "{column} && {value}", "geometry"),
        ["only inside calls"] = api => api.Aggregate("spread", "max({column}) - {column}", "decimal", "decimal"),
        ["the whole SQL"] = api => api.Aggregate("spread", "own({column}) + 1", "decimal", "decimal"),
        ["FILTER or OVER"] = api => api.Aggregate("spread", "sum({column}) over ()", "decimal", "decimal"),
        ["'sum' is taken"] = api => api.Aggregate("sum", "sum({column})", "decimal", "decimal"),
        ["'TO_DAY' is taken"] = api => api.Variable("TO_DAY", (_, _) => 1, "date"),
        ["'mui' is taken"] = api => api.Dialect<string>("mui", GridFilter.Parse),
        ["'area' is taken"] = api => api.NamedLeaf<string>("crew", "area", GridFilter.Parse),
    };

    public static TheoryData<string> FaultWords => [.. Faults.Keys];

    [Theory]
    [InlineData("ship LONGER THAN 4", "1 2")]
    [InlineData("ship NOT LONGER THAN 4", "3 4")]
    [InlineData("ship IS NO GULL AND id > 0", "1 2")]
    [InlineData("NOT ship isNoGull", "3 4")]
    [InlineData("ship IS NOT NULL", "1 2 3")]
    [InlineData("last FOUND IN 'O''Malley''); drop table sailors --'", "3")]
    [InlineData("first FOUND IN @me", "3")]
    [InlineData("pay ABOUT 100", "1 2")]
    [InlineData("pay NOT ABOUT 100", "3 4")]
    [InlineData("""{"field": "Ship", "op": "LONGERTHAN", "value": "4"}""", "1 2")]
    [InlineData("""{"anyPay": [100, 300]}""", "1 3")]
    [InlineData("""{"anyPay": []}""", "1 2 3 4")]
    [InlineData("""{"not": {"favoured": 1}}""", "2 4")]
    [InlineData("first = @me", "3")]
    [InlineData("first <> @captains", "1 2")]
    [InlineData("first IN (@captains, '%ME%', 'Ann')", "1 3 4")]
    public async Task A_filter_matches_its_rows(string filter, string ids) =>
        Assert.Equal(ids, string.Join(' ', (await crew.Boss.WhereAsync(filter)).Ids));

    [Theory]
    [InlineData("{'field': 'pay', 'op': 'longerThan', 'value': 1}", "filter.op", "about")]
    [InlineData("{'field': 'ship', 'op': 'about', 'value': 1}", "filter.op", "longerThan")]
    [InlineData("{'field': 'ship', 'op': 'longerThen', 'value': 1}", "filter.op", "Did you mean 'longerThan'")]
    [InlineData("{'field': 'ship', 'op': 'longerThan', 'value': 'x'}", "filter.value", "number")]
    [InlineData("{'field': 'ship', 'op': 'longerThan'}", "filter.value", "needs a value")]
    [InlineData("{'field': 'ship', 'op': 'longerThan', 'value': {'field': 'id'}}", "filter.value", "no field")]
    [InlineData("{'field': 'ship', 'op': 'isNoGull', 'value': 1}", "filter.value", "takes no value")]
    [InlineData("{'field': 'ship', 'op': 'isNoGull', 'ignoreCase': true}", "filter", "no options")]
    [InlineData("{'field': 'secret', 'op': 'isNoGull'}", "filter.field", "Unknown field")]
    [InlineData("{'field': 'pay', 'op': 'about', 'value': 'much'}", "filter.value", "cannot be read")]
    [InlineData("{'field': 'pay', 'op': 'about', 'value': 7.9e28}", "filter.value", "cannot be read")]
    [InlineData("{'field': 'pay', 'op': 'eq', 'value': {'variable': 'me'}}", "filter.value", "Unknown variable")]
    [InlineData("{'anyPay': [1, true]}", "filter.anyPay", "[1]")]
    [InlineData("{'anyPay': null}", "filter.anyPay", "needs a value")]
    [InlineData("{'favoured': 'x'}", "filter.favoured", "cannot be read")]
    [InlineData("{'closed': true}", "filter.closed", "Ask the purser.")]
    public async Task A_wrong_use_is_refused_at_its_place(string filter, string path, string words) =>
        (await crew.Boss.FilterAsync("crew", Writes.Quoted(filter))).AssertInvalid(path, words);

    [Fact]
    public async Task Limits_count_what_a_rewrite_gives()
    {
        (await crew.Boss.FilterAsync("crew", new { anyPay = Enumerable.Range(1, 12) })).AssertLimit("nodes");
        (await crew.Boss.FilterAsync("crew", new { endless = 1 })).AssertLimit("rewrites");
    }

    [Fact]
    public async Task A_rewrite_neither_reads_nor_names_a_field_that_the_caller_may_not_see()
    {
        var reply = await crew.Staff.FilterAsync("crew", new { favoured = 1 });

        reply.AssertInvalid("filter.favoured", "not available to you");
        Assert.DoesNotContain("bonus", reply.Text);
    }

    [Fact]
    public async Task A_variable_has_the_requests_caller_and_zone()
    {
        Assert.Equal([1], (await crew.Staff.WhereAsync("first = @me")).Ids);
        Assert.Equal([3], (await crew.Staff.QueryAsync("crew", new { filter = "id = @hoursAhead", timeZone = "Africa/Nairobi" })).Ids);
        (await crew.Server.WhereAsync("first = @me")).AssertInvalid("filter", "no value for you");
    }

    [Fact]
    public async Task A_dialect_is_read_when_it_is_named()
    {
        Task<Reply> AskAsync(string filter) => crew.Boss.AskAsync("crew", "query", $"{{'dialect': 'form', 'filter': {filter}}}");

        Assert.Equal([2], (await AskAsync("{'ship': 'Revenge', 'pay': '105', 'last': null}")).Ids);
        (await AskAsync("{'shop': 'Revenge'}")).AssertInvalid("filter", "Did you mean 'ship'");
        (await AskAsync("[1]")).AssertInvalid("filter", "cannot be read");
    }

    [Fact]
    public async Task An_aggregate_serves_groups_totals_pivots_and_the_clients()
    {
        const string Middle = "'aggregates': [{'field': 'pay', 'fn': 'lowMiddle', 'as': 'mid'}]";
        var groups = await crew.Boss.AskAsync("crew", "query", $"{{'groupBy': 'ship', {Middle}}}");
        var pivot = await crew.Boss.AskAsync("crew", "query", $"{{'groupBy': 'ship', 'pivotBy': 'bonus', {Middle}}}");
        var mui = await crew.Boss.AskAsync("crew", "mui", "{'start': 0, 'end': 0, 'aggregationModel': {'pay': 'lowMiddle'}}");
        var ag = await crew.Boss.AskAsync(
            "crew",
            "ag-grid",
            "{'startRow': 0, 'endRow': 9, 'rowGroupCols': [{'id': 'ship'}], 'valueCols': [{'id': 'pay', 'aggFunc': 'lowMiddle'}]}");

        Assert.Equal(["null", "300", "100"], groups.Column("mid").Select(cell => cell.GetRawText()));
        Json.AssertEqual("""{"mid": 105}""", groups["totals"]);
        Assert.Equal("105 100", $"{pivot.Column("0_mid")[2]} {pivot.Column("1_mid")[2]}");
        Assert.Equal(105, mui["aggregateRow"].GetProperty("pay").GetInt32());
        Assert.Equal(300, ag["rowData"][1].GetProperty("pay").GetInt32());
        (await crew.Boss.AskAsync("crew", "query", "{'aggregates': [{'field': 'ship', 'fn': 'lowMiddle'}]}"))
            .AssertInvalid(null, "decimal");
    }

    [Theory]
    [InlineData("round(avg({column}), 1)", "102.5 105.0 100.0 168.3")]
    [InlineData("MAX({column}) - pg_catalog.min({column}) + length('sum(1)') - 6", "5 0 0 200")]
    [InlineData("sum(round({column} / 10)) / count(*)", "10.5 11 10 12.75")]
    [InlineData("product({column})", "10500 105 100 3150000")]
    public async Task An_aggregate_may_compute_around_its_calls(string sql, string groupPivotsAndTotal)
    {
        await crew.Database.ExecuteAsync("create or replace aggregate product(numeric) (sfunc = numeric_mul, stype = numeric)");
        await using var server = await crew.StartAsync(api => api.Grid<Sailor>("crew").Aggregate("own", sql, "decimal", "decimal"));
        const string Own = "'groupBy': 'ship', 'aggregates': [{'field': 'pay', 'fn': 'own', 'as': 'it'}]";
        var groups = await server.AskAsync("crew", "query", $"{{{Own}}}");
        var pivot = await server.AskAsync("crew", "query", $"{{{Own}, 'pivotBy': 'bonus'}}");

        Assert.Equal(
            groupPivotsAndTotal.Split(' ').Select(number => Json.Parse(number).GetDecimal()),
            new[] { groups.Column("it")[2], pivot.Column("0_it")[2], pivot.Column("1_it")[2], groups["totals"].GetProperty("it") }
                .Select(cell => cell.GetDecimal()));
    }

    [Fact]
    public async Task The_text_form_and_a_saved_filter_keep_operators_and_variables()
    {
        const string Text = "ship LONGER THAN 3 AND ship IS NO GULL AND first = @me";
        var explained = await crew.Boss.PostAsync(TestServer.PathOf("crew", "explain"), new { filter = Text });
        var saved = await crew.Boss.PostAsync(TestServer.PathOf("crew", "filters"), new { name = "Mine", filter = Text, shared = true });
        var reference = new { saved = saved["id"] };

        Assert.Equal(Text, explained["text"].GetString());
        Json.AssertEqual(explained["filter"].GetRawText(), saved["filter"]);
        Assert.Empty((await crew.Boss.FilterAsync("crew", reference)).Ids);
        Assert.Equal([1], (await crew.Staff.FilterAsync("crew", reference)).Ids);

        await using var plain = await crew.StartAsync(api => api.SaveFilters().Grid<Sailor>("crew"));
        (await plain.FilterAsync("crew", reference)).AssertInvalid(null, "no SQL operator 'longerThan'");
        (await plain.WhereAsync("pay ABOUT 1")).AssertInvalid("filter", "Unknown operator");
    }

    [Fact]
    public async Task The_description_and_the_document_list_them()
    {
        var grid = await crew.Boss.GetAsync(TestServer.PathOf("crew"));
        var ship = grid["fields"].EnumerateArray().Single(field => field.GetProperty("name").GetString() == "ship");
        var schemas = (await crew.Boss.GetAsync("/openapi/v1.json"))["components"].GetProperty("schemas");

        Assert.Equal(
            ["longerThan", "isNoGull", "foundIn"], ship.GetProperty("operators").EnumerateArray().Select(op => $"{op}").TakeLast(3));
        Json.AssertEqual(
            """[{"name": "me", "label": "Me", "args": 0}, {"name": "captains", "label": "Captains", "args": 0}]""",
            ship.GetProperty("variables"));
        Json.AssertEqual("""["anyPay", "favoured", "endless", "closed"]""", grid["namedLeaves"]);
        Assert.Equal("lowMiddle form", $"{grid["aggregates"].EnumerateArray().Last()} {grid["dialects"].EnumerateArray().Last()}");
        Assert.All(["\"longerThan\"", "\"lowMiddle\"", "\"form\""], name => Assert.Contains(name, schemas.GetRawText()));
    }

    [Theory]
    [MemberData(nameof(FaultWords))]
    public async Task A_wrong_extension_stops_the_start(string words) =>
        Assert.Contains(words, (await Assert.ThrowsAsync<SetupException>(() => crew.StartAsync(Faults[words]))).Message);

    [Fact]
    public async Task An_application_s_own_matches_replaces_the_built_in_one()
    {
        await using var own = await crew.StartAsync(api => api.Grid<Sailor>("crew").SqlOperator("matches", "{column} ~ {value}", "text"));

        Assert.Equal(1, (await own.WhereAsync("first MATCHES '^G'")).RowCount);
        Assert.Equal(1, (await own.FilterAsync("crew", "first", "matches", "\"^G\"")).RowCount);
    }

    [Theory]
    [InlineData("tanstack")]
    [InlineData("datatables")]
    [InlineData("prime")]
    public async Task An_application_s_own_dialect_replaces_a_newer_built_in_one(string dialect)
    {
        await using var own = await crew.StartAsync(api => api
            .Grid<Sailor>("crew")
            .Dialect<string[]>(dialect, ids => GridFilter.Parse($"id = {ids.Single()}")));

        Assert.Equal([2], (await own.QueryAsync("crew", $$"""{"dialect": "{{dialect}}", "filter": ["2"]}""")).Ids);
    }

    [Fact]
    public void The_page_shows_the_samples_code() =>
        DocExamples.AssertTakenFrom("docs/extending.md", "samples/Shop/Grids/ShopFilters.cs", "samples/Shop/Grids/ShopSteps.cs");
}
