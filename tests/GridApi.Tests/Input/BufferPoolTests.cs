using GridApi.Core.Input;

namespace GridApi.Tests.Input;

public sealed class BufferPoolTests
{
    [Fact]
    public void A_large_buffer_has_room_to_grow_and_is_not_held_for_reuse()
    {
        const int Length = 5_000_000;
        var first = BufferPool.Rent<byte>(Length);
        BufferPool.Return(first);

        Assert.Equal(8 * 1024 * 1024, first.Length);
        Assert.NotSame(first, BufferPool.Rent<byte>(Length));
    }
}
