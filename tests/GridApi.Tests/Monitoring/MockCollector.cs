using System.Collections.Concurrent;
using System.Net;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace GridApi.Tests.Monitoring;

/// <summary>Takes OTLP over HTTP on a free loopback port. Protobuf leaves strings as they are, so they can be searched.</summary>
internal sealed class MockCollector(WebApplication app, ConcurrentQueue<(string? Path, string Body)> received) : IAsyncDisposable
{
    public string Url => app.Urls.Single();

    public static async Task<MockCollector> StartAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        var (app, received) = (builder.Build(), new ConcurrentQueue<(string?, string)>());
        app.Run(async http =>
        {
            using var body = new MemoryStream();
            await http.Request.Body.CopyToAsync(body);
            received.Enqueue((http.Request.Path.Value, Encoding.Latin1.GetString(body.ToArray())));
        });
        await app.StartAsync();
        return new(app, received);
    }

    public string SentTo(string path) => string.Concat(received.Where(each => each.Path == path).Select(each => each.Body));

    public ValueTask DisposeAsync() => app.DisposeAsync();
}
