using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Tests.Access;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Hosting;

public sealed class PathPrefixTests(PathPrefixTests.Notes notes) : IClassFixture<PathPrefixTests.Notes>
{
    private const string Manual = "the manual's example";
    private const string Upstream = "http://127.0.0.1:5080";
    private const string Rows = "api/v1/grids/notes/rows";

    private const string Settings = """
        { "grids": { "notes": { "editable": true }, "failing": { "key": ["id"] } }, "store": { "schema": "gridapi" } }
        """;

    [Theory]
    [InlineData(Manual, "")]
    [InlineData($"location /data/ {{ proxy_pass {Upstream}; }}", "/data")]
    [InlineData($"location /data/ {{ proxy_pass {Upstream}/; }}", "/data/")]
    public async Task Every_address_stays_under_the_prefix(string location, string basePath)
    {
        await using var server = await TestServer.StartAsync(notes.Database.ConnectionString, Settings, basePath: basePath);
        await using var nginx = await StartProxyAsync(location, server);

        await AssertPagesAreUnderAsync(nginx.Http, "/data/");
        (string Route, object Body)[] writes =
            [(Rows, new { body = "x" }), ("api/v1/grids/notes/filters", new { name = $"{Guid.NewGuid()}", filter = "id = 1" })];
        foreach (var (route, body) in writes)
        {
            using var stored = await nginx.Http.PostAsync($"/data/{route}", JsonContent.Create(body));
            Assert.StartsWith($"/data/{route}/", stored.Headers.Location?.OriginalString);
            Assert.Contains("\"id\"", await nginx.Http.GetStringAsync(stored.Headers.Location));
        }
    }

    [Fact]
    public async Task The_pages_need_no_word_of_the_prefix()
    {
        await using var nginx = await StartProxyAsync($"location /a/b/ {{ proxy_pass {Upstream}/; }}", notes.Server);

        await AssertPagesAreUnderAsync(nginx.Http, "/a/b/");
    }

    [Fact]
    public async Task An_export_that_is_cut_fails_through_the_proxy_of_the_manual()
    {
        await using var nginx = await StartProxyAsync(Manual, notes.Server);
        using var reply = await nginx.Http.GetAsync("/data/api/v1/grids/failing/export", HttpCompletionOption.ResponseHeadersRead);

        Assert.Equal(HttpStatusCode.OK, reply.StatusCode);
        await Assert.ThrowsAsync<HttpRequestException>(() => reply.Content.ReadAsByteArrayAsync());
    }

    [Theory]
    [InlineData("/", "")]
    [InlineData("/data/", "/data")]
    [InlineData("/outer, /inner/", "/outer/inner")]
    [InlineData("/my%20donn%C3%A9es", "/my%20donn%C3%A9es")]
    public async Task The_header_goes_before_a_Location(string header, string prefix)
    {
        using var reply = await InsertAsync(header);

        Assert.StartsWith($"{prefix}/{Rows}/", reply.Headers.Location?.OriginalString);
    }

    [Theory]
    [InlineData("data")]
    [InlineData("//other.invalid")]
    [InlineData("/\\other.invalid")]
    [InlineData("/%2Fother.invalid")]
    [InlineData("https://other.invalid")]
    [InlineData("/a,b")]
    [InlineData("/a/../b")]
    [InlineData("/%2e%2E")]
    [InlineData("/%252e%252e")]
    [InlineData("/a?b")]
    [InlineData("/a#b")]
    [InlineData("/a%0D%0Ab")]
    [InlineData("/\"><b>")]
    public async Task A_header_that_is_no_plain_path_is_refused(string header)
    {
        using var reply = await InsertAsync(header);

        Assert.Equal(HttpStatusCode.BadRequest, reply.StatusCode);
        Assert.Contains("X-Forwarded-Prefix", await reply.Content.ReadAsStringAsync());
    }

    [Theory]
    [InlineData("/data")]
    [InlineData("/api")]
    public async Task A_token_is_needed_under_the_base_path(string basePath)
    {
        await using var server = await TestServer.StartAsync(notes.Database.ConnectionString, $"{{{Tokens.Auth}}}", basePath: basePath);
        server.Http.DefaultRequestHeaders.Add("X-Forwarded-Prefix", "/api");
        using var page = await server.Http.GetAsync($"{basePath}?a=1");

        Assert.Equal($"{basePath}/?a=1", page.RequestMessage!.RequestUri!.PathAndQuery);
        Assert.Equal(401, (await server.GetAsync($"{basePath}/{Rows}")).Status);
        Assert.Equal(200, (await server.WithToken(Tokens.For("{}")).GetAsync($"{basePath}/{Rows}")).Status);
        Assert.Equal(200, (await server.GetAsync("/health/live")).Status);
    }

    [Fact]
    public async Task A_base_path_that_is_no_path_stops_the_start()
    {
        var error = await Assert.ThrowsAsync<SetupException>(() =>
            TestServer.StartAsync(notes.Database.ConnectionString, basePath: "data"));

        Assert.Contains("--base-path", error.Message);
    }

    private static Task<Nginx> StartProxyAsync(string location, TestServer server)
    {
        var text = location == Manual ? Repository.Read("docs/deployment.md").Split("```nginx")[1].Split("```")[0] : location;
        var address = server.Http.BaseAddress!.GetLeftPart(UriPartial.Authority);
        return Nginx.StartAsync(text.Replace(Upstream, address, StringComparison.Ordinal));
    }

    // Outside the prefix nginx answers 418, so each address is followed as a browser would follow it.
    private static async Task AssertPagesAreUnderAsync(HttpClient http, string prefix)
    {
        var root = new Uri(http.BaseAddress!, prefix);
        var links = (await http.GetStringAsync(root)).Split(["href=\"", "src=\""], StringSplitOptions.None).Skip(1).ToList();
        Assert.NotEmpty(links);
        foreach (var link in links)
            Assert.NotEmpty(await http.GetByteArrayAsync(new Uri(root, link.Split('"')[0])));

        using var swagger = await http.GetAsync(new Uri(root, "swagger"));
        var page = swagger.EnsureSuccessStatusCode().RequestMessage!.RequestUri!;
        var script = await http.GetStringAsync(new Uri(page, "index.js"));
        var document = new Uri(page, script.Split("\"url\":\"")[1].Split('"')[0]);
        var servers = (await http.GetFromJsonAsync<JsonElement>(document)).GetProperty("servers");
        Assert.Equal(root, new Uri(document, servers[0].GetProperty("url").GetString()));
    }

    private async Task<HttpResponseMessage> InsertAsync(string header)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, Rows) { Content = JsonContent.Create(new { body = "x" }) };
        request.Headers.TryAddWithoutValidation("X-Forwarded-Prefix", header);
        return await notes.Server.Http.SendAsync(request);
    }

    public sealed class Notes() : ServedDatabase(
        """
        create table notes (id serial primary key, body text);
        create table numbers (id int primary key);
        insert into numbers select generate_series(1, 30000);
        analyze numbers;
        create view failing as select id, repeat('x', 500) as filler, 1 / (30000 - id) as ratio from numbers;
        """,
        Settings);
}
