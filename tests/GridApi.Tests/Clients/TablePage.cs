using System.Text.Json;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Clients;

/// <summary>A reply of <c>tanstack</c>, <c>prime</c> or <c>datatables</c>, each of which has its own names for rows and count.</summary>
internal sealed record TablePage(string Route, Reply Reply)
{
    public JsonElement Rows => Reply[Route switch { "tanstack" => "rows", "prime" => "value", _ => "data" }];

    public List<int> Ids => [.. Rows.EnumerateArray().Select(row => row.GetProperty("id").GetInt32())];

    public int Count => Reply[Route switch { "tanstack" => "rowCount", "prime" => "totalRecords", _ => "recordsFiltered" }].GetInt32();

    public static async Task<TablePage> PostAsync(TestServer server, string grid, string route, object body) =>
        new(route, await server.PostAsync(TestServer.PathOf(grid, route), body));

    /// <summary>A request flattened with brackets, as DataTables sends it unless it is told to send JSON.</summary>
    public static FormUrlEncodedContent FormOf(JsonElement request) =>
        new(request.EnumerateObject().SelectMany(member => Flatten(member.Name, member.Value)));

    private static IEnumerable<KeyValuePair<string, string>> Flatten(string name, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().SelectMany(member => Flatten($"{name}[{member.Name}]", member.Value)),
        JsonValueKind.Array => value.EnumerateArray().SelectMany((item, index) =>
            Flatten(item.ValueKind is JsonValueKind.Object ? $"{name}[{index}]" : $"{name}[]", item)),
        JsonValueKind.String or JsonValueKind.Null => [new(name, value.GetString() ?? "")],
        _ => [new(name, value.GetRawText())],
    };
}
