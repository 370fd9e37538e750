namespace GridApi.Tests.Faults;

internal static class Eventually
{
    /// <summary>Only a test that fails waits to the end.</summary>
    public static async Task TrueAsync(Func<Task<bool>> condition)
    {
        for (var tries = 0; !await condition(); tries++)
        {
            Assert.True(tries < 1200, "The condition never held.");
            await Task.Delay(50);
        }
    }
}
