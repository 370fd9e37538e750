namespace GridApi.Bench;

/// <summary>How long a run measures.</summary>
/// <param name="Rounds">How often each contender takes its turn.</param>
/// <param name="Burst">How long one turn under load lasts.</param>
/// <param name="MostWarmUpBursts">Where a warm-up ends if the server is still gaining speed.</param>
/// <param name="Soak">How long the mixed load lasts.</param>
internal sealed record Effort(int Rounds, TimeSpan Burst, int MostWarmUpBursts, TimeSpan Soak)
{
    public static Effort Full { get; } = new(5, TimeSpan.FromSeconds(1), 60, TimeSpan.FromMinutes(5));

    public static Effort Quick { get; } = new(1, TimeSpan.FromSeconds(1), 2, TimeSpan.FromSeconds(20));
}
