namespace GridApi.Bench.Measuring;

internal static class Rounds
{
    /// <summary>The order of turns in a round. Each round starts with the next contender, so that none always follows another.</summary>
    public static IEnumerable<T> Turns<T>(IReadOnlyList<T> contenders, int round) =>
        contenders.Select((_, turn) => contenders[(turn + round) % contenders.Count]);

    public static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToArray();
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }
}
