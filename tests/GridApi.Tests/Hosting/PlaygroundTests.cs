using System.Text;
using GridApi.Server.Playground;
using GridApi.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Hosting;

public sealed class PlaygroundTests(Shop shop) : IClassFixture<Shop>
{
    private const string WithAuth = """{"auth":{"issuer":"tests","audience":"grids","signingKey":"a key of at least thirty-two bytes"}}""";

    [Theory]
    [InlineData("/?grid=items", "/index.html", "text/html", "no-cache")]
    [InlineData("/assets/icon.svg", "/assets/icon.svg", "image/svg+xml", "no-cache")]
    [InlineData("/assets/index-B1x_9.js", "/assets/index-B1x_9.js", "text/javascript", "public, max-age=31536000, immutable")]
    public async Task A_file_is_served_without_a_token_and_allows_no_other_host(string url, string file, string type, string caching)
    {
        await using var server = await StartAsync(WithAuth, "/index.html", "/assets/icon.svg", "/assets/index-B1x_9.js");
        using var response = await server.Http.GetAsync(url);

        Assert.Equal($"the text of {file}", await response.Content.ReadAsStringAsync());
        Assert.Equal((type, caching), (response.Content.Headers.ContentType?.MediaType, response.Headers.CacheControl?.ToString()));
        var policy = response.Headers.GetValues("Content-Security-Policy").Single().Split("; ");
        Assert.Contains("default-src 'none'", policy);
        Assert.Contains("script-src 'self'", policy);
        Assert.All(policy.SelectMany(rule => rule.Split(' ').Skip(1)), source =>
            Assert.Matches("^('none'|'self'|'unsafe-inline'|data:|blob:)$", source));
        Assert.Equal(401, (await server.GetAsync("/api/v1/grids")).Status);
    }

    [Fact]
    public async Task Only_the_built_files_are_served_and_only_for_reading()
    {
        await using var server = await StartAsync(settings: null, "/index.html");

        Assert.Equal(200, (await server.SendAsync(HttpMethod.Head, "/")).Status);
        Assert.Equal(404, (await server.GetAsync("/assets/older.js")).Status);
        Assert.Equal(404, (await server.GetAsync("/gridapi.dll")).Status);
        Assert.Equal(405, (await server.PostAsync("/", "{}")).Status);
    }

    [Fact]
    public async Task Without_the_page_the_root_says_what_is_missing()
    {
        await using var server = await StartAsync(settings: null);

        Assert.Contains("Building it takes Node.js", await server.Http.GetStringAsync("/"));
        Assert.Equal(200, (await server.GetAsync("/api/v1/grids")).Status);
    }

    private Task<TestServer> StartAsync(string? settings, params string[] paths) =>
        TestServer.StartAsync(shop.Database, settings, services => services.AddSingleton(new PlaygroundFiles(paths.ToDictionary(
            path => path, Func<Stream> (path) => () => new MemoryStream(Encoding.UTF8.GetBytes($"the text of {path}"))))));
}
