using CsCheck;

namespace GridApi.Tests.Properties;

internal static class Seeds
{
    /// <summary>The same cases on every run. CsCheck's own sampling seeds only its first.</summary>
    public static IEnumerable<T> Seeded<T>(this Gen<T> generator, int seed, int count)
    {
        var random = new PCG(1, (ulong)seed);
        for (var made = 0; made < count; made++)
            yield return generator.Generate(random, null, out _);
    }
}
