using System.Net;
using System.Text.Json;

namespace GridApi.Tests.Harness;

/// <summary>An open stream of server-sent events.</summary>
public sealed class EventReader(HttpResponseMessage response, StreamReader lines) : IDisposable
{
    // Only a test that fails waits this long.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    /// <summary>The last id that has been read.</summary>
    public string? LastId { get; private set; }

    /// <summary>Returns once the server is listening.</summary>
    public static async Task<EventReader> OpenAsync(TestServer server, string grid, string? token = null, string? lastId = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, TestServer.PathOf(grid, "events"));
        request.Headers.Authorization = token is null ? null : new("Bearer", token);
        if (lastId is not null)
            request.Headers.TryAddWithoutValidation("Last-Event-ID", lastId);
        var response = await server.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        Assert.Equal((HttpStatusCode.OK, "text/event-stream"), (response.StatusCode, response.Content.Headers.ContentType?.MediaType));
        var reader = new EventReader(response, new(await response.Content.ReadAsStreamAsync()));
        Assert.Equal(": listening", await reader.ReadBlockAsync());
        return reader;
    }

    /// <summary>The lines up to an empty one; empty at the end of the stream.</summary>
    public async Task<string> ReadBlockAsync()
    {
        var block = new List<string>();
        while (await lines.ReadLineAsync().WaitAsync(Patience) is { Length: > 0 } line)
            block.Add(line);
        LastId = block.FindLast(line => line.StartsWith("id: ", StringComparison.Ordinal))?["id: ".Length..] ?? LastId;
        return string.Join('\n', block);
    }

    /// <summary>The next event as <c>reset</c>, <c>delete</c> or <c>update [1,2]</c>, with its keys in order.</summary>
    public async Task<string> NextAsync()
    {
        var block = await SkipHeartbeatsAsync().WaitAsync(Patience);
        if (block.Split("\ndata: ") is not ["event: change", var text])
            return block.Split('\n')[0].Replace("event: ", "", StringComparison.Ordinal);

        var data = JsonElement.Parse(text.Split('\n')[0]);
        return data.GetProperty("action").GetString() + (data.TryGetProperty("keys", out var keys)
            ? $" [{string.Join(',', keys.EnumerateArray().Select(key => key.GetRawText()).Order(StringComparer.Ordinal))}]"
            : "");
    }

    public async Task ExpectAsync(params string[] events)
    {
        foreach (var expected in events)
            Assert.Equal(expected, await NextAsync());
    }

    public void Dispose()
    {
        lines.Dispose();
        response.Dispose();
    }

    private async Task<string> SkipHeartbeatsAsync()
    {
        var block = await ReadBlockAsync();
        while (block.StartsWith(':') || block.StartsWith("id: ", StringComparison.Ordinal))
            block = await ReadBlockAsync();
        return block;
    }
}
