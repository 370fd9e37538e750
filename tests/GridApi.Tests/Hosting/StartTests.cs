using System.Net;
using GridApi.Core.Errors;
using GridApi.Server.Hosting;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Hosting;

public sealed class StartTests(Shop shop) : IClassFixture<Shop>
{
    private readonly ServerOptions options = new() { Connection = shop.Database.ConnectionString, Urls = "http://localhost:0" };

    [Theory]
    [InlineData("http://0.0.0.0:80", false, "--allow-anonymous")]
    [InlineData("http://[::]:80", false, "--allow-anonymous")]
    [InlineData("http://127.0.0.1:80;http://*:80", false, "--allow-anonymous")]
    [InlineData("http://localhost.example.test", false, "--allow-anonymous")]
    [InlineData("http://example.test", true, "IP addresses")]
    [InlineData("https://127.0.0.1:443", true, "proxy")]
    [InlineData("http://127.0.0.1:99999", true, "not an address")]
    [InlineData("http://127.0.0.1:80/path", true, "not an address")]
    [InlineData("5080", true, "not an address")]
    [InlineData(" ; ", true, "empty")]
    public void A_bad_or_exposed_address_is_refused(string urls, bool anonymous, string words)
    {
        var asked = options with { Urls = urls, AllowAnonymous = anonymous };
        Assert.Contains(words, Assert.Throws<SetupException>(() => GridServer.CheckAddresses(asked)).Message);
    }

    [Theory]
    [InlineData("http://[::1]:81/", false, "[::1]", 81)]
    [InlineData("HTTP://localhost", false, "localhost", 80)]
    [InlineData("http://+:8080", true, "+", 8080)]
    public void A_good_address_is_read(string urls, bool anonymous, string host, int port) =>
        Assert.Equal([new(urls, host, port)], ListenAddress.ParseAll(options with { Urls = urls, AllowAnonymous = anonymous }));

    [Fact]
    public async Task A_busy_port_stops_the_start() =>
        Assert.Contains("Choose another address or port", await ErrorOfAsync(options with { Urls = $"{shop.Server.Http.BaseAddress}" }));

    [Fact]
    public async Task A_missing_database_stops_the_start() =>
        Assert.Contains("\"absent\"", await ErrorOfAsync(options with { Connection = options.Connection + ";Database=absent" }));

    [Fact]
    public async Task An_origin_with_a_path_stops_the_start() =>
        Assert.Contains("--cors", await ErrorOfAsync(options with { CorsOrigins = ["http://localhost:5173/app"] }));

    [Theory]
    [InlineData("""{"grids":{"items":{"defaultSort":[{"field":"nme"}]}}}""", "defaultSort[0].field")]
    [InlineData("""{"grids":{"items":{"filters":{"named":{"field":"name","op":"near"}}}}}""", "named")]
    public async Task A_sort_or_leaf_that_cannot_run_stops_the_start(string settings, string words) =>
        Assert.Contains(words, await ErrorOfAsync(options with { Settings = settings }));

    [Theory]
    [InlineData("OPTIONS", "http://localhost:5173", HttpStatusCode.NoContent, true)]
    [InlineData("POST", "http://localhost:5173", HttpStatusCode.NotFound, true)]
    [InlineData("POST", "http://localhost:5174", HttpStatusCode.NotFound, false)]
    public async Task Only_a_listed_origin_may_read_replies_and_errors(string method, string origin, HttpStatusCode status, bool allowed)
    {
        await using var server = await GridServer.StartAsync(options with { CorsOrigins = ["http://LOCALHOST:5173/"] });
        using var request = new HttpRequestMessage(new(method), $"{server.Addresses[0]}/api/v1/grids/absent/query");
        request.Headers.Add("Origin", origin);
        request.Headers.Add("Access-Control-Request-Method", "POST");
        using var response = await shop.Server.Http.SendAsync(request);
        Assert.Equal((status, allowed), (response.StatusCode, response.Headers.Contains("Access-Control-Allow-Origin")));
    }

    [Fact]
    public async Task An_anonymous_server_answers_to_any_name()
    {
        await using var server = await GridServer.StartAsync(options with { AllowAnonymous = true });
        using var request = new HttpRequestMessage(HttpMethod.Get, $"{server.Addresses[0]}/health/live") { Headers = { Host = "a.test" } };
        using var response = await shop.Server.Http.SendAsync(request);
        Assert.Equal(HttpStatusCode.OK, response.StatusCode);
    }

    [Fact]
    public async Task Starter_settings_serve_the_same_grids_as_none()
    {
        await using var text = new StringWriter();
        await StarterSettings.WriteAsync(options.Connection, text);
        await using var plain = await TestServer.StartAsync(shop.Database);
        await using var started = await TestServer.StartAsync(shop.Database, text.ToString());

        Json.AssertEqual("""[{"name":"a/b %2F"},{"name":"items"},{"name":"wide"}]""", (await started.GetAsync("/api/v1/grids"))["grids"]);
        foreach (var path in new[] { "a/b %2F", "items", "wide" }.Select(grid => TestServer.PathOf(grid)))
            Assert.Equal((await plain.GetAsync(path)).Text, (await started.GetAsync(path)).Text);
    }

    private static async Task<string> ErrorOfAsync(ServerOptions options)
    {
        var message = (await Assert.ThrowsAsync<SetupException>(() => GridServer.StartAsync(options))).Message;
        Assert.DoesNotContain('\n', message);
        return message;
    }
}
