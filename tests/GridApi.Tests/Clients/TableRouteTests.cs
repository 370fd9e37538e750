using GridApi.Tests.Harness;

namespace GridApi.Tests.Clients;

/// <summary>What the recorded cases leave out for TanStack Table, the Prime tables and DataTables. JSON has single quotes here.</summary>
[Collection(nameof(ServedThings))]
public sealed class TableRouteTests(ServedThings things)
{
    [Theory]
    [InlineData("tanstack", "{'pagination': {'pageIndex': 1, 'pageSize': 2}, 'sorting': [{'id': 'amount', 'desc': true}], 'x': 1}", "1,4")]
    [InlineData("tanstack", "{'pagination': {'pageIndex': 0, 'pageSize': null}}", "1,2,3,4")]
    [InlineData("prime", "{'first': 1, 'rows': 2, 'sortField': 'amount', 'sortOrder': 1, 'page': 0}", "1,3")]
    [InlineData("prime", "{'first': 1, 'last': 2, 'rows': 10, 'sortField': null, 'sortOrder': 1, 'multiSortMeta': []}", "2")]
    [InlineData("prime", "{'sortField': 'amount', 'sortOrder': 1, 'nullSortOrder': 1}", "1,3,2,4")]
    [InlineData("prime", "{'multiSortMeta': [{'field': 'mood', 'order': -1}, {'field': 'amount', 'order': 1}]}", "2,1,3,4")]
    [InlineData("datatables", "{'start': 1, 'length': 2, 'columns': [{'data': 'amount'}], 'order': [{'column': 0, 'dir': 'desc'}]}", "3,1")]
    [InlineData(
        "datatables",
        "{'length': -1, 'columns': [{'data': null}, {'data': 'edit'}], 'order': [{'column': 0}, {'column': 1}]}",
        "1,2,3,4")]
    [InlineData("datatables", "{'columns': [{'data': 'function', 'name': 'amount'}], 'order': [{'column': 0, 'dir': 'asc'}]}", "4,1,3,2")]
    public async Task A_page_is_sorted_and_counts_all_rows(string route, string body, string ids)
    {
        var page = await PostAsync(route, body);

        Assert.Equal(ids, string.Join(',', page.Ids));
        Assert.Equal(4, page.Count);
    }

    [Theory]
    [InlineData("name", "contains", "' CAF '", "1,2")]
    [InlineData("name", "fuzzy", "'cafe'", "1,2")]
    [InlineData("name", "notEquals", "'CAFE '", "1,3,4")]
    [InlineData("name", "empty", "' '", "3,4")]
    [InlineData("name", "greaterThanOrEqualTo", "'CAFE'", "1,2")]
    [InlineData("flag", "equals", "'false'", "2")]
    [InlineData("amount", "equals", "'-'", "")]
    [InlineData("amount", "includesString", "'3'", "1")]
    [InlineData("amount", "inNumberRange", "['0px', '']", "2,3")]
    [InlineData("amount", "inNumberRange", "['x', null]", "1,2,3")]
    [InlineData("big", "equals", "'9007199254740993'", "1")]
    [InlineData("code", "arrIncludesSome", "['a', 'b']", "1,3")]
    [InlineData("code", "auto", "['A']", "2")]
    [InlineData("mood", "auto", "'hi'", "2")]
    [InlineData("uid", "equalsString", "'aaaa'", "")]
    [InlineData("tags", "auto", "['red', 'green']", "1,2")]
    [InlineData("tags", "arrIncludes", "'red'", "1")]
    [InlineData("sizes", "arrIncludesAll", "[1, 2]", "1")]
    [InlineData("doc.n", "auto", "['6', 100]", "2")]
    [InlineData("at", "equals", "'2024-03-10T09:30:00.000Z'", "1")]
    [InlineData("day", "betweenInclusive", "['2024-03-10', 1710028800000]", "1")]
    public async Task A_TanStack_function_suits_the_type_of_its_field(string field, string function, string value, string ids) =>
        await AssertIdsAsync(
            "tanstack", $"{{'columnFilters': [{{'id': '{field}', 'value': {value}, 'filterFn': '{function}'}}]}}", ids);

    [Theory]
    [InlineData("tanstack", "{'globalFilter': '30', 'globalFilterFields': ['amount', 'edit', 'secret']}", "1")]
    [InlineData("tanstack", "{'globalFilter': '993', 'globalFilterFields': ['big']}", "")]
    [InlineData("tanstack", "{'globalFilter': 'hush'}", "1")]
    [InlineData("tanstack", "{'globalFilter': 'FE', 'globalFilterFn': 'endsWith', 'filter': 'amount > 0'}", "2")]
    [InlineData("prime", "{'globalFilter': 'CAFE', 'filters': {'edit': {'value': null}}}", "1,2")]
    [InlineData(
        "prime",
        "{'filters': {'amount': [{'value': 0, 'matchMode': 'is', 'operator': 'or'}, {'value': 5, 'matchMode': 'after'}]}}",
        "2,3")]
    [InlineData("prime", "{'filters': {'name': {'operator': 'or', 'constraints': [{'value': 'caf'}, {'value': ' '}]}}}", "1,2")]
    [InlineData("prime", "{'filters': {'name': {'operator': 'or', 'constraints': [{'value': 'caf'}, {'value': []}]}}}", "1,2,3,4")]
    [InlineData(
        "prime",
        "{'filters': {'wall': {'value': '2024-03-10T11:00:00Z', 'matchMode': 'dateIs'}}, 'timeZone': 'Pacific/Auckland'}",
        "3")]
    [InlineData(
        "prime",
        "{'filters': {'day': {'value': '2024-03-10T05:00:00Z', 'matchMode': 'lte'}}, 'timeZone': 'America/Havana'}",
        "1,3")]
    [InlineData(
        "prime",
        "{'filters': {'day': {'value': '2024-03-10T05:00:00Z', 'matchMode': 'equals'}}, 'timeZone': 'America/Havana'}",
        "1")]
    [InlineData("datatables", "{'columns': [{'data': 'day'}, {'data': 'flag'}], 'search': {'value': '2024- fals'}}", "2")]
    [InlineData("datatables", "{'columns': [{'data': 'at'}], 'search': {'value': '03-11 05:30'}, 'timeZone': 'Asia/Kolkata'}", "3")]
    [InlineData("datatables", "{'columns': [{'data': 'secret'}, {'data': 'name'}], 'search': {'value': 'x'}}", "")]
    [InlineData("datatables", "{'columns': [{'data': 'name'}, {'data': 'code'}], 'search': {'value': 'b'}, 'searchFields': ['name']}", "")]
    [InlineData("datatables", "{'columns': [{'data': 'amount', 'columnControl': {'search': {'logic': 'less', 'value': '1'}}}]}", "1,3")]
    [InlineData("datatables", "{'columns': [{'data': 'code', 'columnControl': {'list': {'0': 'A', '1': 'b'}}}]}", "2,3")]
    [InlineData("datatables", "{'searchBuilder': {'criteria': [{'origData': 'tags', 'condition': 'without', 'value1': 'red'}]}}", "2,3,4")]
    [InlineData(
        "datatables",
        "{'searchBuilder': {'criteria': [{'origData': 'at', 'condition': '=', 'value': ['2024-03-10']}, {}]}}",
        "1,2")]
    public Task A_filter_gives_its_rows(string route, string body, string ids) => AssertIdsAsync(route, body, ids);

    [Theory]
    [InlineData("tanstack", "[]", "$")]
    [InlineData("tanstack", "{'columnFilters': [{'id': 'secret', 'value': 'x'}]}", "columnFilters[0].id")]
    [InlineData("tanstack", "{'columnFilters': [{'id': 'name', 'valeu': 'x'}]}", "columnFilters[0].valeu")]
    [InlineData(
        "tanstack",
        "{'columnFilters': [{'id': 'name', 'value': 'x'}], 'columnFilterFns': {'name': 'mine'}}",
        "columnFilterFns.name")]
    [InlineData("prime", "{'filters': {'name': {'value': 'x', 'matchMode': 'custom'}}}", "filters.name.matchMode")]
    [InlineData("prime", "{'filters': {'amount': {'value': 'x', 'matchMode': 'gt'}}}", "filters.amount.value")]
    [InlineData("prime", "{'sortField': 'name', 'sortOrder': 2}", "sortOrder")]
    [InlineData("datatables", "{'draw': '<script>'}", "draw")]
    [InlineData("datatables", "{'search': {'value': '^a', 'regex': true}}", "search.regex")]
    [InlineData("datatables", "{'search': {'fixed': [{'name': 'mine', 'term': 'function'}]}}", "search.fixed[0].term")]
    [InlineData("datatables", "{'columns': [{'data': 'secret', 'search': {'value': 'x'}}]}", "columns[0].data")]
    [InlineData("datatables", "{'columns': [{'data': null, 'search': {'value': 'x'}}]}", "columns[0].search.value")]
    [InlineData("datatables", "{'columns': [{'data': 2000000000}]}", "columns[0].data")]
    [InlineData("datatables", "{'columns': [{'data': 'name'}], 'order': [{'column': 1}]}", "order[0].column")]
    public async Task A_mistake_is_reported_at_its_path(string route, string body, string path) =>
        (await PostAsync(route, body)).Reply.AssertInvalid(path);

    [Theory]
    [InlineData("tanstack", "{'pagination': {'pageSize': 4}}", "windowRows")]
    [InlineData("tanstack", "{'columnFilters': [{'id': 'name', 'value': ['a', 'b', 'c'], 'filterFn': 'arrIncludes'}]}", "orBranches")]
    [InlineData("prime", "{}", "windowRows")]
    [InlineData("datatables", "{'length': -1}", "windowRows")]
    [InlineData("datatables", "{'search': {'value': 'a b', 'fixed': [{'term': 'c d'}]}}", "nodes")]
    public async Task The_limits_hold(string route, string body, string limit) =>
        (await PostAsync(route, body, grid: "small")).Reply.AssertLimit(limit);

    [Theory]
    [InlineData("a=1&a=2", "a")]
    [InlineData("search=x&search[value]=y", "search[value]")]
    [InlineData("search[value]=%00", "search[value]")]
    [InlineData("search[value]=%E9", "search[value]")]
    [InlineData("columns[7][data]=name", "columns")]
    public async Task A_mistake_in_a_form_is_reported_at_its_name(string form, string path)
    {
        using var content = new StringContent(form, null, "application/x-www-form-urlencoded");
        (await things.Server.SendAsync(HttpMethod.Post, TestServer.PathOf("things", "datatables"), content)).AssertInvalid(path);
    }

    [Fact]
    public async Task A_form_is_held_to_the_limits_on_depth_and_size()
    {
        var path = TestServer.PathOf("small", "datatables");

        (await things.Server.PostAsync(path, $"a{string.Concat(Enumerable.Repeat("[a]", 5000))}=1")).AssertLimit("depth");
        (await things.Server.PostAsync(path, string.Concat(Enumerable.Repeat("a[]=1&", 5000)))).AssertLimit("listValues");
    }

    [Fact]
    public async Task The_total_of_DataTables_is_within_the_applications_filter()
    {
        var page = await PostAsync("datatables", "{'draw': '7', 'filter': 'amount <= 0', 'search': {'value': 'cafe'}}");

        Assert.Equal([1], page.Ids);
        Assert.Equal(2, page.Reply["recordsTotal"].GetInt32());
        Assert.Equal(7, page.Reply["draw"].GetInt32());
    }

    [Theory]
    [InlineData("datatables", "{'columns': [{'data': 0}, {'data': '1'}, {'data': null}]}", "[1, 'Café']")]
    [InlineData("datatables", "{'columns': [{'data': 0}, {'data': 2, 'name': 'doc.s'}]}", "[1, null, 'Oak']")]
    [InlineData("datatables", "{'columns': [{'data': 0}, {'data': 1}], 'fields': ['name', 'tags']}", "['Café', ['red', 'Blue']]")]
    [InlineData(
        "datatables",
        "{'columns': [{'data': 'Name'}], 'fields': ['name']}",
        "{'_id': '1', 'id': 1, 'name': 'Café', 'Name': 'Café'}")]
    [InlineData("prime", "{'fields': ['doc.s']}", "{'_id': '1', 'id': 1, 'doc.s': 'Oak', 'doc': {'s': 'Oak'}}")]
    public async Task A_row_has_the_shape_that_the_columns_read(string route, string body, string row)
    {
        var rows = (await PostAsync(route, body)).Rows;

        Json.AssertEqual(row.Replace('\'', '"'), rows[0]);
        Assert.Equal(4, rows.GetArrayLength());
    }

    [Fact]
    public async Task The_canonical_form_of_a_search_among_numbers_can_be_sent_back()
    {
        var query = new { filter = new { globalFilter = "3" }, searchFields = "amount" };
        var explained = await things.Server.PostAsync(TestServer.PathOf("things", "explain"), query);

        Assert.Equal([1], (await things.Server.FilterAsync("things", explained["filter"])).Ids);
        Assert.Equal([1], (await things.Server.QueryAsync("things", new { filter = explained["text"] })).Ids);
    }

    private Task<TablePage> PostAsync(string route, string body, string grid = "things") =>
        TablePage.PostAsync(things.Server, grid, route, body.Replace('\'', '"'));

    private async Task AssertIdsAsync(string route, string body, string ids) =>
        Assert.Equal(ids, string.Join(',', (await PostAsync(route, body)).Ids));
}
