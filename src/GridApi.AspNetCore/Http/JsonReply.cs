using System.Buffers;
using System.Text.Json;
using GridApi.Core.Input;
using GridApi.Postgres.Cells;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Windows;
using Microsoft.AspNetCore.Http;

namespace GridApi.AspNetCore.Http;

/// <summary>
/// A reply in a pooled buffer. A small one is sent whole, so a failure can still take its place; a large one is sent in chunks, so that
/// memory stays bounded.
/// </summary>
internal sealed class JsonReply : IRowOutput, IBufferWriter<byte>, IDisposable
{
    private const int InitialBufferBytes = 32 * 1024;
    private const int KestrelBufferBytes = 64 * 1024;
    private const int MaxBufferedBytes = 1024 * 1024;

    private readonly HttpResponse response;
    private readonly string contentType;
    private byte[] buffer = BufferPool.Rent<byte>(InitialBufferBytes);
    private int length;

    public JsonReply(HttpResponse response, string contentType = "application/json; charset=utf-8")
    {
        this.response = response;
        this.contentType = contentType;
        Json = new(this, CellJson.Options);
    }

    public Utf8JsonWriter Json { get; }

    /// <summary>Where the strategy and the number of rows are noted.</summary>
    public RequestTrace? Trace { get; init; }

    /// <summary>How long a client may take to read the end of a large reply, during which it keeps its concurrency slot.</summary>
    public TimeSpan? SendTimeout { get; init; }

    /// <summary>Holds even a large reply until it is complete, for a header that depends on all of it.</summary>
    public bool IsSentWhole { get; init; }

    public static async Task SendAsync(HttpResponse response, Action<Utf8JsonWriter> write)
    {
        using var reply = new JsonReply(response);
        write(reply.Json);
        await reply.CompleteAsync();
    }

    public void NameStrategy(string name) => Trace?.Strategy = name;

    public ValueTask FlushIfFullAsync(CancellationToken ct)
    {
        Trace?.Rows += 1;
        return length + Json.BytesPending < MaxBufferedBytes || IsSentWhole ? default : SendBufferedAsync(ct);
    }

    public ReadOnlySpan<byte> GetUnsentBytes()
    {
        Json.Flush();
        return buffer.AsSpan(0, length);
    }

    public ValueTask CompleteAsync()
    {
        if (!response.HasStarted)
        {
            response.ContentLength = length + Json.BytesPending;
        }

        return length + Json.BytesPending >= KestrelBufferBytes && SendTimeout is { } timeout
            ? SendBufferedAsync(timeout)
            : SendBufferedAsync(response.HttpContext.RequestAborted);
    }

    public void Dispose()
    {
        Json.Dispose();
        BufferPool.Return(buffer);
        buffer = [];
    }

    void IBufferWriter<byte>.Advance(int count) => length += count;

    Memory<byte> IBufferWriter<byte>.GetMemory(int sizeHint) => Reserve(sizeHint);

    Span<byte> IBufferWriter<byte>.GetSpan(int sizeHint) => Reserve(sizeHint).Span;

    private Memory<byte> Reserve(int sizeHint)
    {
        var needed = checked(length + Math.Max(sizeHint, 1));
        if (needed > buffer.Length)
        {
            var larger = BufferPool.Rent<byte>(needed);
            buffer.AsSpan(0, length).CopyTo(larger);
            BufferPool.Return(buffer);
            buffer = larger;
        }

        return buffer.AsMemory(length);
    }

    // The timeout keeps a client that stops reading from holding its concurrency slot.
    private async ValueTask SendBufferedAsync(TimeSpan timeout)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(response.HttpContext.RequestAborted);
        deadline.CancelAfter(timeout);
        try
        {
            await SendBufferedAsync(deadline.Token);
        }
        catch (OperationCanceledException)
        {
            response.HttpContext.Abort();
        }
    }

    private async ValueTask SendBufferedAsync(CancellationToken ct)
    {
        Json.Flush();
        if (!response.HasStarted)
        {
            response.ContentType = contentType;
            response.Headers.XContentTypeOptions = "nosniff";
            ServerTiming.Set(response, Trace);
        }

        await response.Body.WriteAsync(buffer.AsMemory(0, length), ct);
        length = 0;
    }
}
