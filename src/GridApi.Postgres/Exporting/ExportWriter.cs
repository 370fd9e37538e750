using System.Buffers;
using Npgsql;

namespace GridApi.Postgres.Exporting;

/// <summary>Writes one file into memory, which its caller sends and empties between rows.</summary>
internal abstract class ExportWriter : IAsyncDisposable
{
    public ArrayBufferWriter<byte> Output { get; } = new();

    public virtual ValueTask StartAsync() => default;

    public abstract ValueTask WriteRowAsync(NpgsqlDataReader reader);

    public virtual ValueTask FinishAsync() => default;

    public virtual ValueTask DisposeAsync() => default;
}
