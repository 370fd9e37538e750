using System.Runtime.InteropServices;
using System.Text.Json;

namespace GridApi.Core.Input;

/// <summary>A single value's text in a pooled buffer, so that one as long as a body can be counted without making a string of it.</summary>
internal readonly ref struct PooledText
{
    private readonly char[]? buffer;

    public PooledText(InputValue value)
    {
        if (!value.IsString)
        {
            Memory = value.AsScalarText().AsMemory();
            return;
        }

        var reader = new Utf8JsonReader(JsonMarshal.GetRawUtf8Value(value.Json));
        reader.Read();
        buffer = BufferPool.Rent<char>(reader.ValueSpan.Length);
        Memory = buffer.AsMemory(0, reader.CopyString(buffer));
    }

    public ReadOnlyMemory<char> Memory { get; }

    public ReadOnlySpan<char> Span => Memory.Span;

    public void Dispose()
    {
        if (buffer is not null)
        {
            BufferPool.Return(buffer);
        }
    }
}
