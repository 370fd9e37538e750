using GridApi.Bench.Contenders;

namespace GridApi.Bench.Reporting;

/// <summary>A row of the table.</summary>
/// <param name="Work">What was measured.</param>
/// <param name="Figures">The figure of each contender that took part, with its unit.</param>
/// <param name="Verdict">How GridApi did.</param>
/// <param name="Answers">GridApi's answers, which name its strategies.</param>
internal sealed record Finding(string Work, Dictionary<Contender, string> Figures, Verdict Verdict, IReadOnlyList<Answer> Answers)
{
    public string Line { get; init; } = "";

    /// <summary>A figure of GridApi's that is held to a bound, and to no peer.</summary>
    public static Finding Alone(string work, string figure, string reach, bool isMet) =>
        new(work, new() { [Contender.GridApi] = figure }, new("", reach, isMet), []);
}
