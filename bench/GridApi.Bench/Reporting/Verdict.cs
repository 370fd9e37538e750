namespace GridApi.Bench.Reporting;

internal sealed record Verdict(string Ratio, string Reach, bool IsMet)
{
    public static Verdict AtLeast(double reach, double ratio, string other) => new($"{ratio:N2}x", $"{reach}x {other}", ratio >= reach);

    public static Verdict AtMost(double reach, double ratio, string other) =>
        new($"{ratio:N2}x", $"within {reach}x of {other}", ratio <= reach);
}
