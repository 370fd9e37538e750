using System.Text;
using GridApi.Tests.Editing;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Bulk;

/// <summary>The routes that write many rows. In a bulk edit's body, single quotes stand for double ones.</summary>
public static class BulkRequests
{
    public const string Xlsx = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    public static string MediaTypeOf(string format) => format switch
    {
        "xlsx" => Xlsx,
        "geojson" => "application/geo+json",
        "ndjson" => "application/x-ndjson",
        _ => "text/csv",
    };

    public static Task<Reply> BulkAsync(this TestServer server, string grid, string body, string query = "") =>
        server.PostAsync(TestServer.PathOf(grid, "bulk" + query), Writes.Quoted(body));

    public static Task<Reply> ImportAsync(this TestServer server, string grid, string text, string query = "", string format = "csv") =>
        server.ImportAsync(grid, Encoding.UTF8.GetBytes(text), query, format);

    public static Task<Reply> ImportAsync(this TestServer server, string grid, byte[] file, string query = "", string format = "csv") =>
        server.PostAsync(
            TestServer.PathOf(grid, "import" + query), new ByteArrayContent(file) { Headers = { ContentType = new(MediaTypeOf(format)) } });

    public static int Count(this Reply reply) => reply["count"].GetInt32();

    public static (int Inserted, int Updated, int Unchanged) Counts(this Reply reply) =>
        (reply["inserted"].GetInt32(), reply["updated"].GetInt32(), reply["unchanged"].GetInt32());
}
