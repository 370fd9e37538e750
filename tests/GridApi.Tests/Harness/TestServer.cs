using System.Net;
using System.Text;
using System.Text.Json;
using GridApi.Server.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace GridApi.Tests.Harness;

/// <summary>The real server on a free loopback port. A 500 fails the test, with what the server logged.</summary>
public sealed class TestServer : IAsyncDisposable
{
    private readonly IAsyncDisposable server;
    private readonly ErrorLog log;
    private string? token;

    internal TestServer(IAsyncDisposable server, string address, IServiceProvider services, ErrorLog log)
    {
        (this.server, Services, this.log) = (server, services, log);
        Http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(address) };
    }

    public HttpClient Http { get; }

    public IServiceProvider Services { get; }

    public static Task<TestServer> StartAsync(
        TestDatabase database, string? settings = null, Action<IServiceCollection>? configure = null) =>
        StartAsync(database.ConnectionString, settings, configure);

    public static async Task<TestServer> StartAsync(
        string connection, string? settings = null, Action<IServiceCollection>? configure = null, string basePath = "")
    {
        var log = new ErrorLog();
        var options = new ServerOptions
        {
            Connection = connection,
            Settings = settings,
            Urls = "http://127.0.0.1:0",
            BasePath = basePath,
            ConfigureServices = services =>
            {
                services.AddLogging(logging => logging.ClearProviders().AddProvider(log).AddFilter<ErrorLog>("GridApi", LogLevel.Trace));
                configure?.Invoke(services);
            },
        };
        var server = await GridServer.StartAsync(options, CancellationToken.None);
        return new(server, server.Addresses[0], server.Services, log);
    }

    public static string PathOf(string grid, string route = "") =>
        $"/api/v1/grids/{Uri.EscapeDataString(grid)}" + (route.Length > 0 ? $"/{route}" : "");

    /// <summary>The same server, called with a bearer token. It is not disposed by itself.</summary>
    public TestServer WithToken(string? bearer)
    {
        var caller = (TestServer)MemberwiseClone();
        caller.token = bearer;
        return caller;
    }

    /// <summary>Here and below, a string is sent as it is, and anything else as its JSON.</summary>
    public Task<Reply> QueryAsync(string grid, object? query = null) => PostAsync(PathOf(grid, "query"), query ?? "{}");

    public Task<Reply> FilterAsync(string grid, object filter) => QueryAsync(grid, $$"""{"filter":{{Json.Text(filter)}}}""");

    /// <summary>Filters by one leaf, whose value is JSON.</summary>
    public Task<Reply> FilterAsync(string grid, string field, string op, string value = "null") =>
        FilterAsync(grid, $$"""{"field":{{JsonSerializer.Serialize(field)}},"op":"{{op}}","value":{{value}}}""");

    public Task<Reply> PostAsync(string path, object body) =>
        SendAsync(HttpMethod.Post, path, body as HttpContent ?? new StringContent(Json.Text(body), Encoding.UTF8, "application/json"));

    public Task<Reply> GetAsync(string path) => SendAsync(HttpMethod.Get, path);

    public async Task<Reply> SendAsync(HttpMethod method, string path, HttpContent? content = null)
    {
        using var request = new HttpRequestMessage(method, path) { Content = content };
        request.Headers.Authorization = token is null ? request.Headers.Authorization : new("Bearer", token);
        using var response = await Http.SendAsync(request);
        if (response.StatusCode == HttpStatusCode.InternalServerError)
            Assert.Fail($"500 from {method} {path} {(content is null ? "" : await content.ReadAsStringAsync())}\n{log.Latest}");
        return new((int)response.StatusCode, response.Content.Headers.ContentType?.MediaType, await response.Content.ReadAsStringAsync())
        {
            Timing = response.Headers.TryGetValues("Server-Timing", out var timing) ? timing.Single() : "",
        };
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await server.DisposeAsync();
    }
}
