namespace GridApi.EntityFrameworkCore.Members;

/// <summary>Values to pass through an application's converter, to see what it does to them.</summary>
internal static class SampleValues
{
    /// <summary>A text that is long enough for a mask to change it, and has both letter cases.</summary>
    public const string Text = "Sample0123456789";

    private static readonly object[] All =
    [
        Text, "Sample0123@example.com", "https://example.com/Sample",
        (short)7, (short)1, 7, 1, 7L, 1L, 7.25m, 0.25m, 7.25, 0.25, 7.25f, 0.25f,
        new Guid("01234567-89ab-4def-8123-456789abcdef"), new DateOnly(2001, 2, 3),
    ];

    /// <summary>Several samples of a type, since a value object may reject some.</summary>
    public static IEnumerable<object> Of(Type type) => All.Where(type.IsInstanceOfType);
}
