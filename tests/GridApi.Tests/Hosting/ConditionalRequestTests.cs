using System.Net;
using System.Text;
using GridApi.Tests.Access;
using GridApi.Tests.Harness;
using GridApi.Tests.Library;

namespace GridApi.Tests.Hosting;

public sealed class ConditionalRequestTests(ConditionalRequestTests.Books books, ServedStore store)
    : IClassFixture<ConditionalRequestTests.Books>, IClassFixture<ServedStore>
{
    private static readonly string Reader = Tokens.For("{}");

    [Fact]
    public async Task A_write_takes_the_tag_of_a_row_until_the_row_changes()
    {
        var tag = await TagAsync("books", 1);

        Assert.Equal(200, await StatusAsync("PATCH", "books", 1, ("If-Match", tag)));
        Assert.Equal(409, await StatusAsync("PATCH", "books", 1, ("If-Match", tag)));
        Assert.Equal(409, await StatusAsync("DELETE", "books", 1, ("If-Match", tag)));
        Assert.Equal(204, await StatusAsync("DELETE", "books", 1, ("If-Match", $"{tag}, {await TagAsync("books", 1)}")));
        Assert.Equal(404, await StatusAsync("GET", "books", 1, ("If-None-Match", "*")));
    }

    [Theory]
    [InlineData("If-None-Match", "TAG", 304)]
    [InlineData("If-None-Match", "W/TAG", 304)]
    [InlineData("If-None-Match", "\"a,b\", TAG", 304)]
    [InlineData("If-None-Match", "*", 304)]
    [InlineData("If-None-Match", "\"other\"", 200)]
    [InlineData("If-None-Match", "\"unclosed", 200)]
    [InlineData("If-Match", "TAG", 200)]
    [InlineData("If-Match", "*", 200)]
    [InlineData("If-Match", "W/TAG", 412)]
    [InlineData("If-Match", "\"other\"", 412)]
    public async Task A_read_evaluates_its_condition(string header, string value, int status)
    {
        foreach (var (method, grid) in new[] { ("GET", "books"), ("HEAD", "books"), ("GET", "authors") })
        {
            var tag = await TagAsync(grid, 2);
            using var reply = await SendAsync(method, grid, "rows/2", (header, value.Replace("TAG", tag, StringComparison.Ordinal)));

            Assert.Equal(status, (int)reply.StatusCode);
            Assert.Equal(status == 412 ? null : tag, reply.Headers.ETag?.ToString());
            Assert.Equal(status != 412, reply.Headers.CacheControl is { Private: true, NoCache: true });
            Assert.Equal(status == 304 || method == "HEAD", await reply.Content.ReadAsStringAsync() == "");
        }
    }

    [Fact]
    public async Task A_change_in_a_related_row_ends_the_cached_copy_but_is_no_conflict()
    {
        var tag = await TagAsync("books", 3);
        await books.Database.ExecuteAsync("update authors set name = 'Renamed' where id = 3");

        Assert.Equal(200, await StatusAsync("GET", "books", 3, ("If-None-Match", tag)));
        Assert.Equal(200, await StatusAsync("PATCH", "books", 3, ("If-Match", tag)));
    }

    [Fact]
    public async Task A_caller_who_sees_other_fields_gets_another_tag()
    {
        var boss = ("Authorization", $"Bearer {Tokens.For("{'role': 'boss'}")}");

        Assert.Equal(200, await StatusAsync("GET", "books", 2, boss, ("If-None-Match", await TagAsync("books", 2))));
    }

    [Theory]
    [InlineData("PATCH")]
    [InlineData("DELETE")]
    public async Task A_write_is_not_made_when_If_None_Match_names_the_row(string method)
    {
        var key = method == "PATCH" ? 4 : 5;
        var tag = await TagAsync("books", key);

        Assert.Equal(412, await StatusAsync(method, "books", key, ("If-None-Match", "*")));
        Assert.Equal(412, await StatusAsync(method, "books", key, ("If-None-Match", tag)));
        Assert.Equal(tag, await TagAsync("books", key));
        Assert.Equal(404, await StatusAsync(method, "books", 99, ("If-None-Match", "*")));
        Assert.InRange(await StatusAsync(method, "books", key, ("If-None-Match", "\"other\"")), 200, 204);
    }

    [Fact]
    public async Task A_large_row_has_a_tag_which_is_weak_when_the_reply_is_compressed()
    {
        var tag = await TagAsync("books", 6);
        using var compressed = await SendAsync("GET", "books", "rows/6", ("Accept-Encoding", "gzip"));

        Assert.Equal(["gzip"], compressed.Content.Headers.ContentEncoding);
        Assert.Equal($"W/{tag}", compressed.Headers.ETag?.ToString());
        Assert.Equal(304, await StatusAsync("GET", "books", 6, ("If-None-Match", $"W/{tag}")));
        Assert.Equal(200, await StatusAsync("PATCH", "books", 6, ("If-Match", $"W/{tag}")));
    }

    [Theory]
    [InlineData("")]
    [InlineData("rows")]
    [InlineData("rows?limit=x")]
    [InlineData("rows/2")]
    [InlineData("rows/0")]
    [InlineData("flutter-artist")]
    [InlineData("filters")]
    [InlineData("events")]
    [InlineData("export?format=csv")]
    [InlineData("export?format=xlsx")]
    [InlineData("export?format=geojson")]
    public async Task HEAD_gives_the_headers_of_GET_and_ends(string route)
    {
        // The client has one connection, so the GET is only answered once the HEAD has ended.
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false, MaxConnectionsPerServer = 1 });
        client.BaseAddress = books.Server.Http.BaseAddress;
        client.DefaultRequestHeaders.Authorization = new("Bearer", Reader);
        using var request = new HttpRequestMessage(HttpMethod.Head, TestServer.PathOf("authors", route));
        using var head = await client.SendAsync(request);
        using var get = await client.GetAsync(request.RequestUri, HttpCompletionOption.ResponseHeadersRead);

        Assert.Equal(get.StatusCode, head.StatusCode);
        Assert.Equal(HeadersOf(get), HeadersOf(head));
    }

    [Fact]
    public async Task The_library_tags_its_rows_too()
    {
        var (server, path) = (store.Server, TestServer.PathOf("purchases", "rows/1"));
        var ann = ("Authorization", "Bearer a:ann:boss");
        using var head = await SendAsync(server, "HEAD", path, ann);
        var tag = Assert.Single(head.Headers.GetValues("ETag"));
        using var unchanged = await SendAsync(server, "GET", path, ann, ("If-None-Match", tag));
        using var saved = await SendAsync(server, "PATCH", path, ann, ("If-Match", tag), ("If-None-Match", "\"other\""));
        using var stale = await SendAsync(server, "PATCH", path, ann, ("If-Match", tag));

        Assert.Equal(
            [HttpStatusCode.NotModified, HttpStatusCode.OK, HttpStatusCode.Conflict],
            new[] { unchanged, saved, stale }.Select(reply => reply.StatusCode));
    }

    // The strategy may change between two reads, and only a reply with a body is chunked.
    private static string[] HeadersOf(HttpResponseMessage reply) =>
    [
        .. reply.Headers.Concat(reply.Content.Headers)
            .Where(header => header.Key is not ("Date" or "Server-Timing" or "Transfer-Encoding"))
            .Select(header => $"{header.Key}: {string.Join(", ", header.Value)}")
            .Order(StringComparer.Ordinal),
    ];

    private static async Task<HttpResponseMessage> SendAsync(
        TestServer server, string method, string path, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(new(method), path);
        foreach (var (name, value) in headers)
            request.Headers.TryAddWithoutValidation(name, value);
        if (!request.Headers.Contains("Authorization"))
            request.Headers.Authorization = new("Bearer", Reader);
        if (method == "PATCH")
            request.Content = new StringContent($$"""{"title": "{{Guid.NewGuid():N}}"}""", Encoding.UTF8, "application/json");
        return await server.Http.SendAsync(request);
    }

    private Task<HttpResponseMessage> SendAsync(string method, string grid, string route, params (string, string)[] headers) =>
        SendAsync(books.Server, method, TestServer.PathOf(grid, route), headers);

    private async Task<int> StatusAsync(string method, string grid, int key, params (string, string)[] headers)
    {
        using var reply = await SendAsync(method, grid, $"rows/{key}", headers);
        return (int)reply.StatusCode;
    }

    private async Task<string> TagAsync(string grid, int key)
    {
        using var reply = await SendAsync("GET", grid, $"rows/{key}");
        return Assert.Single(reply.Headers.GetValues("ETag"));
    }

    public sealed class Books() : ServedDatabase(
        """
        create table authors (id int primary key, name text);
        insert into authors select n, 'Author ' || n from generate_series(1, 30000) n;
        create table books (id int primary key, title text, author_id int references authors, cost int, notes jsonb);
        insert into books select n, 'Book ' || n, n, n, '{"_version": "a.b"}' from generate_series(1, 6) n;
        update books set title = repeat('long ', 400000) where id = 6;
        """,
        $$"""
        { "grids": {
            "authors": {},
            "books": {
              "editable": true,
              "fields": { "writer": { "path": "author.name" }, "cost": { "roles": { "read": ["boss"] } } } } },
          "store": { "schema": "gridapi" }, {{Tokens.Auth}} }
        """);
}
