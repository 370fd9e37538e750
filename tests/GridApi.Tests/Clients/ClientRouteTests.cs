using System.Text.Json;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Clients;

[Collection(nameof(ServedThings))]
public sealed class ClientRouteTests(ServedThings things)
{
    [Theory]
    [InlineData("mui", "", 1, 2, 3, 4)]
    [InlineData("mui", """{"start":1,"end":2,"paginationModel":{"page":0,"pageSize":1},"lazyLoading":true,"own":1}""", 2, 3)]
    [InlineData("mui", """{"start":0,"end":-1}""")]
    [InlineData("mui", """{"paginationModel":{"page":1,"pageSize":3},"groupKeys":[],"groupFields":[],"aggregationModel":{}}""", 4)]
    [InlineData("mui", """{"start":0,"end":-2,"paginationModel":{"page":0,"pageSize":-1}}""", 1, 2, 3, 4)]
    [InlineData("mui", """{"firstRowToRender":2,"lastRowToRender":3}""", 3, 4)]
    [InlineData("mui", """{"page":1,"pageSize":2}""", 3, 4)]
    [InlineData("mui", """{"sortModel":[{"field":"name","sort":null},{"field":"amount"}]}""", 4, 1, 3, 2)]
    [InlineData("mui", """{"pagination_model":null,"sort_model":null,"filter_model":null}""", 1, 2, 3, 4)]
    [InlineData("mui", """
        {"pagination_model":{"page":1,"pageSize":1},"sort_model":[{"field":"amount","sort":"desc"}],
         "filter_model":{"items":[{"field":"name","operator":"contains","value":"caf"}]}}
        """, 1)]
    [InlineData("mui", """{"filterModel":{"items":[{"field":"id","operator":">","value":1}]},"filter":"id < 4","dialect":"text"}""", 2, 3)]
    [InlineData("ag-grid", """{"startRow":1,"endRow":3,"filterModel":null,"context":{}}""", 2, 3)]
    [InlineData("ag-grid", """{"rowGroupCols":[],"groupKeys":[],"valueCols":[],"pivotCols":[],"pivotMode":false}""", 1, 2, 3, 4)]
    [InlineData("ag-grid", """{"sortModel":[{"colId":"amount","sort":"desc","type":"absolute"}]}""", 1, 2, 3, 4)]
    [InlineData("ag-grid", """{"sortModel":[{"colId":"amount","sort":"desc","type":"default"}]}""", 2, 3, 1, 4)]
    [InlineData("ag-grid", """{"search":"caf","searchFields":["name"],"filter":{"field":"flag","op":"eq","value":false}}""", 2)]
    public async Task A_request_gets_its_rows(string route, string body, params int[] ids) =>
        Assert.Equal(ids, RowsOf(await things.PostAsync(route, body)).Select(row => row.GetProperty("id").GetInt32()));

    [Theory]
    [InlineData("mui", """{"end":0}""", """{"rows":[{"id":1,"_id":"1"}],"rowCount":4,"pageInfo":{"hasNextPage":true}}""")]
    [InlineData("mui", """{"start":3,"end":9,"count":"none"}""", """{"rows":[{"id":4,"_id":"4"}],"rowCount":-1,"pageInfo":{"hasNextPage":false}}""")]
    [InlineData("ag-grid", """{"endRow":1,"count":"none"}""", """{"rowData":[{"id":1,"_id":"1"}],"rowCount":-1}""")]
    [InlineData("ag-grid", """{"startRow":3,"endRow":4,"count":"none"}""", """{"rowData":[{"id":4,"_id":"4"}],"rowCount":4}""")]
    [InlineData("ag-grid", """{"startRow":9,"endRow":10,"count":"none"}""", """{"rowData":[],"rowCount":4}""")]
    public async Task A_reply_has_just_the_members_that_its_grid_reads(string route, string body, string expected) =>
        Json.AssertEqual(expected, (await things.PostAsync(route, Json.Merge(body, """{"fields":["id"]}"""))).Body);

    [Theory]
    [InlineData("mui")]
    [InlineData("ag-grid")]
    public async Task An_estimate_is_never_given_as_the_count(string route)
    {
        var reply = await things.PostAsync(route, """{"end":9,"endRow":10,"count":"estimated"}""", "days");
        Assert.Equal((-1, 1462), (reply.RowCount, reply["estimatedRowCount"].GetInt32()));
    }

    [Theory]
    [InlineData("mui", """{"start":0,"end":-2}""")]
    [InlineData("mui", """{"paginationModel":{"page":0,"pageSize":-1}}""")]
    [InlineData("ag-grid", "{}")]
    public async Task All_rows_are_served_up_to_the_limit_and_refused_past_it(string route, string body)
    {
        (await things.PostAsync(route, body, "small")).AssertLimit("windowRows");
        Assert.Equal(3, RowsOf(await things.PostAsync(route, Json.Merge(body, new { filter = "id > 1" }), "small")).Count);
    }

    [Theory]
    [InlineData("mui", "[]", "$")]
    [InlineData("mui", """{"start":5,"end":3}""", "end")]
    [InlineData("mui", """{"paginationModel":{"page":-1}}""", "paginationModel.page")]
    [InlineData("mui", """{"sort_model":[{"field":"secret"}]}""", "sort_model[0].field")]
    [InlineData("mui", """{"groupFields":["secret"],"groupKeys":[]}""", "groupFields[0]")]
    [InlineData("mui", """{"aggregationModel":{"amount":"total"}}""", "aggregationModel.amount")]
    [InlineData("mui", """{"pivotModel":{"rows":[{"field":"secret"}],"columns":[],"values":[]}}""", "pivotModel.rows[0].field")]
    [InlineData("ag-grid", """{"sortModel":[{"colId":"name","sort":"up"}]}""", "sortModel[0].sort")]
    [InlineData("ag-grid", """{"rowGroupCols":[{"id":"secret"}]}""", "rowGroupCols[0].id")]
    [InlineData("ag-grid", """{"pivotMode":"maybe"}""", "pivotMode")]
    public async Task A_fault_is_reported_where_it_was_sent(string route, string body, string path) =>
        (await things.PostAsync(route, body)).AssertInvalid(path);

    [Theory]
    [InlineData("pairs", """["é",1]""", """["x\"",2]""", """["x\"",1]""")]
    [InlineData("words", "", "é", "a\"b")]
    [InlineData("coded", "9", "8", "7")]
    public async Task An_id_spells_what_identifies_the_row(string grid, params string[] ids) =>
        Assert.Equal(ids, await IdsOneByOneAsync(grid, "asc"));

    [Theory]
    [InlineData("loose")]
    [InlineData("seen")]
    public async Task Equal_rows_without_a_key_have_ids_of_their_own(string grid)
    {
        var ids = await IdsOneByOneAsync(grid, "asc");
        Assert.Distinct(ids);
        Assert.Equal(ids, await IdsOneByOneAsync(grid, "asc"));
        Assert.DoesNotContain((await IdsOneByOneAsync(grid, "desc"))[0], ids[..2]);
    }

    [Fact]
    public async Task A_keyless_tables_ids_hold_under_another_sort() =>
        Assert.Equal((await IdsOneByOneAsync("loose", "asc")).Order(), (await IdsOneByOneAsync("loose", "desc")).Order());

    private static List<JsonElement> RowsOf(Reply reply) =>
        [.. reply[reply.Body.TryGetProperty("rows", out _) ? "rows" : "rowData"].EnumerateArray()];

    private async Task<List<string>> IdsOneByOneAsync(string grid, string sort)
    {
        var ids = new List<string>();
        for (var start = 0; start < 3; start++)
        {
            var request = new { start, end = start, sortModel = new[] { new { field = "n", sort } }, fields = "n" };
            ids.Add(Assert.Single((await things.PostAsync("mui", request, grid)).Column("_id")).GetString()!);
        }

        return ids;
    }
}
