using System.Text;
using System.Text.Json;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Editing;

/// <summary>The routes that write. In a body that is text, single quotes stand for double ones.</summary>
public static class Writes
{
    public static Task<Reply> InsertAsync(this TestServer server, string grid, object row, string query = "") =>
        server.WriteAsync(HttpMethod.Post, grid, "rows" + query, row);

    public static Task<Reply> PatchAsync(this TestServer server, string grid, object key, object values, string query = "") =>
        server.WriteAsync(HttpMethod.Patch, grid, RouteOf(key) + query, values);

    public static Task<Reply> DeleteAsync(this TestServer server, string grid, object key, string query = "") =>
        server.SendAsync(HttpMethod.Delete, TestServer.PathOf(grid, RouteOf(key) + query));

    public static Task<Reply> ChangeAsync(this TestServer server, string grid, string changes, string query = "") =>
        server.WriteAsync(HttpMethod.Post, grid, "changes" + query, $"{{'changes': [{changes}]}}");

    public static Task<Reply> MuiUpdateAsync(this TestServer server, string grid, object body) =>
        server.WriteAsync(HttpMethod.Post, grid, "mui/update", body);

    public static Task<Reply> RowAsync(this TestServer server, string grid, object key) =>
        server.GetAsync(TestServer.PathOf(grid, RouteOf(key)));

    public static string Version(this Reply row) => row["_version"].GetString()!;

    /// <summary>Asserts a 422 with errors at exactly these paths.</summary>
    public static void AssertCells(this Reply reply, params string[] paths)
    {
        reply.AssertProblem(422, "invalid_row");
        Assert.Equal(paths.Order(), reply.Body.GetProperty("errors").EnumerateObject().Select(error => error.Name).Order());
    }

    public static string Quoted(string json) => json.Replace('\'', '"');

    private static string RouteOf(object key) => $"rows/{Uri.EscapeDataString(key.ToString()!)}";

    private static Task<Reply> WriteAsync(this TestServer server, HttpMethod method, string grid, string route, object body) =>
        server.SendAsync(
            method,
            TestServer.PathOf(grid, route),
            new StringContent(body is string text ? Quoted(text) : JsonSerializer.Serialize(body), Encoding.UTF8, "application/json"));
}
