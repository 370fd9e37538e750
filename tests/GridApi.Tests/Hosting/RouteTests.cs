using System.Net;
using System.Net.Sockets;
using System.Text;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Hosting;

public sealed class RouteTests(Shop shop) : IClassFixture<Shop>
{
    private readonly TestServer server = shop.Server;

    [Fact]
    public async Task Grids_are_listed() =>
        Json.AssertEqual("""[{"name":"items"},{"name":"a/b %2F"},{"name":"wide"}]""", (await server.GetAsync("/api/v1/grids"))["grids"]);

    [Fact]
    public async Task A_description_has_the_key_the_visible_fields_and_the_limits()
    {
        var grid = await server.GetAsync("/api/v1/grids/items");
        var fields = grid["fields"];
        Json.AssertEqual("""["id"]""", grid["key"]);
        Json.AssertEqual(
            """
            {"name":"name","label":"Item","group":"Basics","type":"text","nullable":false,"operators":[],
             "options":[{"value":"a","label":"a"}],"variables":[],"filterable":false,"sortable":true,"searchable":true,
             "elementType":null,"computed":false,"path":null,"rollup":null,
             "description":null,"maxLength":null,"scale":null,"textSearchConfig":"english","reference":null,
             "editable":false,"insertable":false,"required":false,"editableWhen":null,"validate":{}}
            """,
            fields[1]);
        Json.AssertEqual("""[{"value":"small","label":"small"},{"value":"large","label":"large"}]""", fields[2].GetProperty("options"));
        Assert.Contains("between", fields[0].GetProperty("operators").EnumerateArray().Select(name => name.GetString()));
        Assert.Equal(100, grid["limits"].GetProperty("bodyBytes").GetInt32());
        Assert.DoesNotContain("secret", grid.Text);
    }

    [Theory]
    [InlineData("x/y")]
    [InlineData("x%2Fy")]
    [InlineData("x/y%2F")]
    [InlineData("50%")]
    [InlineData("a b+c?d#e")]
    [InlineData("é.json")]
    public async Task A_name_and_a_key_are_decoded_once(string key) =>
        Assert.Equal(key, (await server.GetAsync(TestServer.PathOf("a/b %2F", $"rows/{Uri.EscapeDataString(key)}")))["code"].GetString());

    [Theory]
    [InlineData("GET", "/api/v2/grids", 404, "not_found", "/api/v1/grids")]
    [InlineData("GET", "/swagger/nothing", 404, "not_found", "no route")]
    [InlineData("GET", "/api/v1/grids/itmes", 404, "not_found", "Did you mean 'items'?")]
    [InlineData("GET", "/api/v1/grids/items/query", 405, "method_not_allowed", "Use POST")]
    [InlineData("POST", "/api/v1/grids/items/query?limit=1", 400, "invalid_request", "JSON body")]
    [InlineData("GET", "/api/v1/grids/items/rows/1?fields=id", 400, "invalid_request", "no URL parameters")]
    public async Task A_wrong_address_gets_problem_details(string method, string path, int status, string code, string words) =>
        (await server.SendAsync(new(method), path)).AssertProblem(status, code, null, words);

    [Theory]
    [InlineData(null)]
    [InlineData("application/x-www-form-urlencoded")]
    [InlineData("multipart/form-data")]
    public async Task A_query_is_read_whatever_its_content_type(string? type)
    {
        using var body = new ByteArrayContent([.. Encoding.UTF8.Preamble, .. """{"fields":["id"]}"""u8]);
        body.Headers.ContentType = type is null ? null : new(type);
        Json.AssertEqual("""[{"id":1}]""", (await server.PostAsync("/api/v1/grids/items/query", body))["rows"]);
    }

    [Theory]
    [InlineData(100, false, 200)]
    [InlineData(100, true, 200)]
    [InlineData(101, false, 413)]
    [InlineData(101, true, 413)]
    [InlineData(31_000_000, false, 413)]
    public async Task A_body_is_bounded_with_or_without_a_length(int bytes, bool chunked, int status)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/api/v1/grids/items/query");
        (request.Content, request.Headers.TransferEncodingChunked) = (new StringContent("{}".PadRight(bytes)), chunked);
        using var response = await server.Http.SendAsync(request);
        Assert.Equal(status, (int)response.StatusCode);
        Assert.Contains(status == 200 ? "rowCount" : "bodyBytes", await response.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task A_malformed_body_is_refused_and_ends_the_connection()
    {
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, server.Http.BaseAddress!.Port);
        await client.GetStream().WriteAsync(
            "POST /api/v1/grids/items/query HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\nzz\r\n"u8.ToArray());
        using var reader = new StreamReader(client.GetStream());
        var reply = await reader.ReadToEndAsync();
        Assert.Contains("Connection: close", reply);
        Assert.Contains("\"code\":\"invalid_request\"", reply);
    }

    [Fact]
    public async Task A_compressed_body_is_refused_by_name()
    {
        using var body = new ByteArrayContent([0x1F, 0x8B]) { Headers = { ContentEncoding = { "gzip" } } };
        (await server.PostAsync("/api/v1/grids/items/query", body)).AssertProblem(415, "unsupported_media_type", null, "gzip");
    }

    [Fact]
    public async Task A_small_reply_is_sent_whole_and_cannot_pass_for_a_page()
    {
        using var response = await server.Http.GetAsync("/api/v1/grids/items/rows", HttpCompletionOption.ResponseHeadersRead);
        Assert.NotNull(response.Content.Headers.ContentLength);
        Assert.Equal(["nosniff"], response.Headers.GetValues("X-Content-Type-Options"));
        Assert.Contains("<b>Café</b>", await response.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task A_large_reply_is_sent_in_parts()
    {
        using var response = await server.Http.GetAsync("/api/v1/grids/wide/rows?fields=filler&limit=5000");
        Assert.True(response.Headers.TransferEncodingChunked);
        Assert.Equal(Enumerable.Range(1, 5000), new Reply(200, null, await response.Content.ReadAsStringAsync()).Ids);
    }

    [Theory]
    [InlineData("/health/live", "\"ok\"")]
    [InlineData("/health/ready", "\"ok\"")]
    [InlineData("/swagger", "swagger-ui")]
    [InlineData("/swagger/index.js", "/openapi/v1.json")]
    public async Task The_other_addresses_answer(string path, string words) =>
        Assert.Contains(words, await server.Http.GetStringAsync(path));

    [Fact]
    public async Task A_monitor_may_send_HEAD() => Assert.Equal(200, (await server.SendAsync(HttpMethod.Head, "/health/ready")).Status);

    [Theory]
    [InlineData("localhost:1", HttpStatusCode.OK)]
    [InlineData("app.localhost", HttpStatusCode.OK)]
    [InlineData("[::1]:1", HttpStatusCode.OK)]
    [InlineData("example.test", HttpStatusCode.Forbidden)]
    [InlineData("127.0.0.1.example.test", HttpStatusCode.Forbidden)]
    public async Task Only_a_loopback_host_header_is_answered(string host, HttpStatusCode status)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "/api/v1/grids") { Headers = { Host = host } };
        using var response = await server.Http.SendAsync(request);
        Assert.Equal(status, response.StatusCode);
    }
}
