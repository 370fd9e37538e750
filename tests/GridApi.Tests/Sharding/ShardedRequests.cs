using System.Text;
using GridApi.Tests.Editing;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Sharding;

/// <summary>Requests to <see cref="ShardedShop"/>, each as its status, its method, its path and its body with single quotes.</summary>
internal static class ShardedRequests
{
    public static readonly string[] Reads =
    [
        "200 GET customers",
        "200 GET sales/rows?limit=3",
        "200 GET sales/rows/[2,1]",
        "404 GET sales/rows/[3000000000,1]",
        "200 POST sales/query {'sort': '-total', 'limit': 5, 'count': 'exact'}",
        "200 POST sales/query {'sort': 'total', 'start': 7000, 'limit': 5}",
        "200 POST sales/query {'sort': 'at', 'start': 11900, 'limit': 5}",
        "200 POST sales/query {'sort': 'buyer.name', 'start': 300, 'limit': 5, 'fields': ['id', 'buyer.name']}",
        "200 POST sales/query {'filter': {'field': 'id', 'op': 'in', 'value': []}}",
        "200 POST sales/query {'filter': {'field': 'tenant', 'op': 'eq', 'value': 1.5}}",
        "200 POST sales/query {'filter': {'field': 'tenant', 'op': 'lt', 'value': 3000000000}, 'limit': 2}",
        "200 POST sales/query {'filter': {'field': 'tenant', 'op': 'ne', 'value': -3000000000}, 'limit': 2}",
        "200 POST sales/query {'filter': {'field': 'tenant', 'op': 'in', 'value': [3000000000, 2]}, 'limit': 2}",
        "200 POST sales/query {'filter': {'field': 'day', 'op': 'eq', 'value': '2024-01-03'}}",
        "200 POST sales/query {'groupBy': ['tenant'], 'aggregates': [{'field': 'total', 'fn': 'sum'}, {'field': 'total', 'fn': 'median'}]}",
        "200 POST sales/query {'groupBy': ['buyer.country'], 'pivotBy': ['tenant'], 'aggregates': [{'field': 'total', 'fn': 'max'}]}",
        "200 POST sales/query {'groupBy': ['tenant'], 'having': {'field': '_count', 'op': 'gt', 'value': 5}}",
        "200 POST sales/facets {'facets': [{'field': 'tenant'}, {'field': 'total', 'limit': 3}]}",
        "200 POST sales/locate {'key': [2, 1], 'sort': '-total'}",
        "200 GET sales/tiles/0/0/0?filter=id=77&fields=total",
        "200 GET sales/tiles/0/0/0",
        "200 GET sales/tiles/5/16/15?filter=id<3",
        "200 POST sales/extent {'filter': 'total < 20'}",
        "200 POST sales/query {'sort': [{'field': 'spot', 'near': [10.2, 10.3]}], 'limit': 5}",
        "200 POST sales/mui {'start': 10, 'end': 14}",
        "200 POST sales/ag-grid {'startRow': 10, 'endRow': 14}",
        "200 POST sales/mui {'groupFields': ['tenant'], 'groupKeys': [], 'aggregationModel': {'total': 'sum'}, 'start': 0, 'end': 4}",
        "200 POST sales/ag-grid {'rowGroupCols': [{'id': 'tenant', 'field': 'tenant'}], 'groupKeys': [], 'startRow': 0, 'endRow': 4}",
        "200 POST sales/tanstack {'pagination': {'pageIndex': 40, 'pageSize': 5}, 'sorting': [{'id': 'total', 'desc': true}], "
            + "'columnFilters': [{'id': 'total', 'value': [10, 500]}]}",
        "200 POST customers/tanstack {'globalFilter': 'c19', 'sorting': [{'id': 'spent', 'desc': true}]}",
        "200 POST customers/datatables {'draw': 1, 'start': 5, 'length': 5, 'columns': [{'data': 'name'}, {'data': 'review_count'}], "
            + "'order': [{'column': 1, 'dir': 'desc'}], 'search': {'value': 'c1'}}",
        "200 GET sales/datatables?draw=1&start=900&length=3&columns[0][data]=buyer.name&order[0][column]=0",
        "200 POST customers/prime {'first': 5, 'rows': 5, 'sortField': 'nation_name', 'sortOrder': -1, "
            + "'filters': {'name': {'value': 'c1', 'matchMode': 'startsWith'}}}",
        "200 GET customers/flutter-artist?currentPage=2&pageSize=5&searchText=c1",
        "200 POST sales/tiles/0/0/0 {'filter': 'id = 77', 'fields': ['total']}",
        "200 GET countries/export?format=csv",
        "200 POST sales/export {'format': 'csv', 'groupBy': ['tenant', 'buyer.country'], 'aggregates': [{'field': 'total', 'fn': 'sum'}]}",
        "200 POST sales/export {'format': 'ndjson', 'groupBy': ['total'], 'aggregates': [{'field': 'id', 'fn': 'median'}], "
            + "'having': {'field': 'id_median', 'op': 'gt', 'value': 6480}, 'sort': '-id_median'}",
        "200 POST customers/export {'format': 'csv', 'labels': true, 'groupBy': ['country'], "
            + "'aggregates': [{'field': 'tier', 'fn': 'max'}, {'field': 'spent', 'fn': 'sum'}]}",
        "200 POST notes/export {'format': 'csv', 'labels': true, 'groupBy': ['place_id']}",
        "200 POST sales/query {'groupBy': ['customer_id'], 'aggregates': [{'field': 'total', 'fn': 'sum'}], 'limit': 4, "
            + "'having': {'field': 'total_sum', 'op': 'gt', 'value': 40000}, 'count': 'exact'}",
        "200 POST sales/query {'groupBy': ['total'], 'aggregates': [{'field': 'tenant', 'fn': 'countDistinct'}, "
            + "{'field': 'id', 'fn': 'first'}], 'having': {'field': 'id_first', 'op': 'lt', 'value': 9}}",
        "200 POST customers/query {'groupBy': ['country'], 'aggregates': [{'field': 'tier', 'fn': 'max'}], "
            + "'having': {'field': 'tier_max', 'op': 'eq', 'value': 'top'}}",
        "200 POST countries/query {'fields': ['code', 'first_customer.name', 'first_customer.spent'], 'sort': 'first_customer.name'}",
        "200 POST customers/query {'fields': ['id', 'first_sale.total'], 'sort': 'first_sale.total', 'start': 50, 'limit': 5}",
        "200 POST notes/query {'fields': ['id', 'about.first_sale.total']}",
        "200 POST reviews/query {'fields': ['id', 'author.first_sale.total'], 'limit': 5}",
        "200 POST reviews/query {'fields': ['id', 'first_sale.total'], 'filter': 'first_sale.total > 900'}",
        "200 POST sales/export {'format': 'csv', 'filter': 'total < 20'}",
        "200 POST sales/export {'format': 'geojson', 'filter': 'total < 5'}",
        "200 POST stale_sales/locate {'key': [1, 9000], 'sort': 'total'}",
        "200 POST stale_sales/query {'sort': 'at', 'start': 5000, 'limit': 3}",
        "200 POST big_sales/query {'sort': 'total', 'start': 200, 'limit': 3}",
        "200 POST cheap_sales/query {'limit': 3, 'count': 'none'}",
        "400 POST cheap_sales/query {'sort': 'at', 'limit': 3, 'count': 'none'}",
        "200 POST sales/query {'labels': true, 'start': 200, 'limit': 5}",
        "200 GET customers/rows/[1,1]",
        "200 POST customers/query {'limit': 30}",
        "200 POST customers/query {'start': 150, 'limit': 5, 'sort': 'name'}",
        "200 POST customers/query {'sort': '-spent', 'limit': 5}",
        "200 POST customers/query {'sort': '-review_count', 'limit': 5}",
        "200 POST customers/query {'filter': {'field': 'sales', 'op': 'none'}}",
        "200 POST customers/query {'filter': {'field': 'reviews', 'op': 'any', 'value': {'field': 'stars', 'op': 'eq', 'value': 5}}}",
        "200 POST customers/query {'filter': {'field': 'reviews', 'op': 'none'}, 'limit': 5}",
        "200 POST customers/query {'groupBy': ['country'], 'aggregates': [{'field': 'tier', 'fn': 'min'}, {'field': 'tier', 'fn': 'max'}]}",
        "200 POST customers/facets {'facets': [{'field': 'tags'}, {'field': 'tier'}, {'field': 'nation_name'}]}",
        "200 POST customers/export {'format': 'ndjson'}",
        "200 POST countries/query {'limit': 2}",
        "200 POST countries/query {'filter': {'field': 'customers', 'op': 'none'}}",
        "200 POST countries/query {'filter': {'field': 'customers', 'op': 'any', 'value': {'field': 'id', 'op': 'lt', 'value': 2}}}",
        "200 POST notes/query {'labels': true}",
        "200 POST notes/query {'labels': true, 'filter': {'field': 'place.name', 'op': 'eq', 'value': 'p2'}}",
        "200 POST notes/facets {'labels': true, 'facets': [{'field': 'place_id'}]}",
        "200 POST notes/facets {'labels': true, 'facets': [{'field': 'place_id', 'search': 'p1'}]}",
        "200 POST notes/query {'labels': true, 'groupBy': ['place_id']}",
        "200 POST notes/export {'labels': true, 'format': 'csv'}",
        "200 POST notes/export {'labels': true, 'groupBy': ['place_id']}",
        "200 POST customers/facets {'labels': true, 'facets': [{'field': 'country'}]}",
        "200 POST notes/query {'fields': ['id', 'about.name', 'about.spent']}",
        "200 POST notes/query {'filter': {'field': 'about.sales', 'op': 'none'}}",
        "200 POST reviews/query {'labels': true, 'fields': ['id', 'customer_id', 'author.spent'], 'sort': 'author.name', 'limit': 9}",
        "200 POST reviews/query {'filter': {'field': 'author.sales', 'op': 'any', 'value': {'field': 'total', 'op': 'eq', 'value': 37}}}",
        "200 POST places/query {'parent': null}",
        "200 GET places/tiles/0/0/0?fields=name",
        "200 GET places/tiles/4/8/7",
        "200 POST places/extent {}",
        "200 POST places/query {'filter': {'field': 'border', 'op': 'intersects', 'value': {'type': 'Point', 'coordinates': [5, 5]}}}",
        "200 POST places/query {'filter': {'field': 'border', 'op': 'within', 'value': "
            + "{'type': 'Polygon', 'coordinates': [[[0, 0], [15, 0], [15, 15], [0, 15], [0, 0]]]}}}",
        "200 POST places/query {'filter': {'field': 'border', 'op': 'near', 'value': {'point': [30, 30], 'meters': 200000}}}",
        "200 POST places/query {'sort': [{'field': 'border', 'near': [40, 35]}], 'limit': 5}",
        "200 POST places/query {'parent': 1}",
        "200 POST places/query {'parent': 5}",
        "200 POST folders/query {'parent': null}",
        "200 POST folders/query {'parent': null, 'search': 'f150'}",
        "404 GET folders/rows/201",
    ];

    /// <summary>In the order in which they are to be sent.</summary>
    public static readonly string[] Edits =
    [
        "201 POST customers/rows {'tenant': 3, 'id': 900, 'name': 'new', 'tier': 'top'}",
        "200 PATCH customers/rows/[3,900] {'tier': 'low'}",
        "403 PATCH customers/rows/[2,2] {'tier': 'low'}",
        "409 POST customers/rows {'tenant': 3, 'id': 901, 'name': 'new'}",
        "201 POST sales/rows {'tenant': 3, 'id': 90000, 'customer_id': 900, 'total': 1, 'at': '2024-05-05T10:00:00Z'}",
        "200 PATCH sales/rows/[3,90000] {'total': 2, 'spot': {'type': 'Point', 'coordinates': [1, 2]}}",
        "200 POST folders/mui/update {'rowId': 150, 'updatedRow': {'id': 150, 'name': 'f150x'}, 'previousRow': {'id': 150}}",
        "200 PATCH folders/rows/150 {'name': 'f150'}",
        "409 PATCH sales/rows/[3,90000] {'total': 3, '_version': '0'}",
        "422 PATCH sales/rows/[3,90000] {'total': -1}",
        "422 PATCH sales/rows/[3,90000] {'customer_id': 12345}",
        "404 PATCH sales/rows/[3000000000,1] {'total': 1}",
        "409 DELETE customers/rows/[3,900]",
        "200 POST sales/changes {'changes': [{'action': 'update', 'key': [2, 1], 'values': {'total': 38}}, "
            + "{'action': 'update', 'key': [4, 3], 'values': {'total': 112}}, {'action': 'delete', 'key': [3, 90000]}]}",
        "422 POST sales/changes {'changes': [{'action': 'update', 'key': [2, 1], 'values': {'total': 39}}, "
            + "{'action': 'update', 'key': [4, 3], 'values': {'total': -1}}]}",
        "200 GET sales/rows/[2,1]",
        "204 DELETE customers/rows/[3,900]",
        "200 POST sales/import tenant,id,customer_id,total\n2,91001,2,5\n3,91002,3,6\n4,91003,4,7",
        "422 POST sales/import tenant,id,customer_id,total\n2,91004,2,5\n3,91005,3,-6",
        "200 POST sales/import?mode=upsert tenant,id,total\n2,91001,5\n3,91002,8\n5,91006,9",
        "200 POST sales/bulk {'action': 'update', 'filter': 'id > 91000', 'values': {'total': 9}, 'expect': 4}",
        "409 POST sales/bulk {'action': 'delete', 'filter': 'id > 91000', 'expect': 3}",
        "200 POST sales/query {'filter': 'id > 91000'}",
        "200 POST sales/bulk {'action': 'delete', 'filter': 'id > 91000', 'expect': 4}",
        "200 POST customers/import?mode=upsert&dryRun=true tenant,id,name\n1,1,renamed\n3,901,added",
        "200 POST countries/bulk?dryRun=true {'action': 'update', 'all': true, 'values': {'name': 'same'}}",
        "200 POST folders/bulk?dryRun=true {'action': 'delete', 'filter': 'id > 195'}",
        "201 POST countries/rows {'code': 'PE', 'name': 'Peru'}",
        "200 PATCH countries/rows/PE {'name': 'Perú'}",
        "204 DELETE countries/rows/PE",
        "201 POST folders/rows {'id': 990, 'name': 'mine'}",
        "200 PATCH folders/rows/990 {'name': 'still mine'}",
        "404 PATCH folders/rows/201 {'name': 'not mine'}",
        "204 DELETE folders/rows/990",
    ];

    /// <summary>To <see cref="LibraryShop"/>. A path with a leading slash is an endpoint of the application's own.</summary>
    public static readonly string[] LibraryReads =
    [
        "200 GET sales/rows/[2,1]",
        "200 POST sales/query {'sort': '-total', 'limit': 5, 'count': 'exact'}",
        "200 POST sales/query {'sort': 'total', 'start': 7000, 'limit': 5}",
        "200 POST sales/query {'sort': 'buyer.name', 'start': 300, 'limit': 5, 'labels': true}",
        "200 POST sales/query {'filter': 'tenant < 3000000000', 'limit': 2}",
        "200 POST sales/query {'filter': {'field': 'id', 'op': 'in', 'value': []}}",
        "200 POST sales/query {'groupBy': ['buyer.country'], 'aggregates': [{'field': 'total', 'fn': 'median'}]}",
        "200 POST sales/facets {'facets': [{'field': 'tenant'}]}",
        "200 POST sales/locate {'key': [2, 1], 'sort': '-total'}",
        "200 POST sales/export {'format': 'csv', 'filter': 'total < 20'}",
        "200 POST customers/query {'start': 150, 'limit': 5, 'sort': 'name', 'labels': true}",
        "200 POST customers/query {'sort': '-spent', 'limit': 5}",
        "200 POST customers/query {'filter': {'field': 'reviews', 'op': 'none'}, 'limit': 5}",
        "200 POST countries/query {}",
        "200 POST countries/query {'filter': {'field': 'customers', 'op': 'none'}}",
        "200 POST reviews/query {'labels': true, 'fields': ['id', 'author.spent'], 'sort': 'author.name', 'limit': 9}",
        "200 POST folders/query {'start': 50, 'limit': 3}",
        "200 POST tree/query {'parent': null}",
        "200 POST tree/query {'parent': null, 'search': 'f150'}",
        "200 POST lines/query {'sort': 'buyer', 'start': 4000, 'limit': 3}",
        "200 POST takings/query {'sort': '-sum'}",
        "200 POST /sales {'sort': 'total', 'start': 7000, 'limit': 5}",
        "200 POST /folders {'search': 'f15'}",
        "200 POST /countries {'limit': 2}",
        "200 POST /tenants/3/sales {'start': 600, 'limit': 5}",
        "200 POST /customers {'sort': '-spent', 'limit': 5}",
        "200 POST /customers/sales {'start': 20, 'limit': 5}",
    ];

    public static readonly string[] LibraryEdits =
    [
        "201 POST customers/rows {'tenant': 3, 'id': 900, 'name': 'new'}",
        "200 PATCH customers/rows/[3,900] {'name': 'newer'}",
        "409 POST customers/rows {'tenant': 3, 'id': 901, 'name': 'newer'}",
        "201 POST sales/rows {'tenant': 3, 'id': 90000, 'customerId': 900, 'total': 1}",
        "422 PATCH sales/rows/[3,90000] {'total': -1}",
        "409 PATCH sales/rows/[3,90000] {'total': 3, '_version': '0'}",
        "409 DELETE customers/rows/[3,900]",
        "200 POST sales/import tenant,id,customerId,total\n2,91001,2,5\n3,91002,3,6",
        "200 POST sales/changes {'changes': [{'action': 'update', 'key': [2, 91001], 'values': {'total': 8}}, "
            + "{'action': 'delete', 'key': [3, 90000]}]}",
        "200 POST sales/bulk {'action': 'delete', 'filter': 'id > 91000', 'expect': 2}",
        "204 DELETE customers/rows/[3,900]",
        "200 PATCH reviews/rows/7?dryRun=true {'stars': 1}",
        "201 POST countries/rows {'code': 'PE', 'name': 'Peru'}",
        "204 DELETE countries/rows/PE",
        "200 PATCH folders/rows/[1,150]?dryRun=true {'name': 'mine'}",
        "404 PATCH folders/rows/[2,250] {'name': 'not mine'}",
    ];

    /// <summary>Sends a request, and asserts its status.</summary>
    public static async Task<Reply> SendAsync(this TestServer server, string request)
    {
        var parts = request.Split(' ', 4);
        var mediaType = parts[2].Contains("/import", StringComparison.Ordinal) ? "text/csv" : "application/json";
        var body = parts is [_, _, _, var text] ? new StringContent(Writes.Quoted(text), Encoding.UTF8, mediaType) : null;
        var path = parts[2].StartsWith('/') ? parts[2] : $"/api/v1/grids/{parts[2]}";
        var reply = await server.SendAsync(new(parts[1]), path, body);
        Assert.True($"{reply.Status}" == parts[0], $"{request} gave {reply}");
        return reply;
    }
}
