using System.Buffers;
using System.Numerics;

namespace GridApi.Core.Input;

/// <summary>
/// The shared array pool, for buffers of ordinary sizes only. That pool holds on to one array of each size for each thread, so a few
/// large requests would fill a small heap with arrays that no collection may free. Large buffers are left to the garbage collector.
/// </summary>
internal static class BufferPool
{
    private const int MaxPooledLength = 2 * 1024 * 1024;

    /// <summary>An array of at least that length, rounded up to a power of two so that a growing buffer at least doubles.</summary>
    public static T[] Rent<T>(int length)
    {
        if (length <= MaxPooledLength)
        {
            return ArrayPool<T>.Shared.Rent(length);
        }

        var rounded = BitOperations.RoundUpToPowerOf2((uint)length);
        return GC.AllocateUninitializedArray<T>(rounded <= Array.MaxLength ? (int)rounded : length);
    }

    public static void Return<T>(T[] buffer)
    {
        if (buffer.Length <= MaxPooledLength)
        {
            ArrayPool<T>.Shared.Return(buffer);
        }
    }
}
