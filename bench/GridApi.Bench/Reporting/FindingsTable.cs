using GridApi.Bench.Contenders;

namespace GridApi.Bench.Reporting;

/// <summary>Writes findings as Markdown that also lines up in a terminal.</summary>
internal static class FindingsTable
{
    public static string Format(IEnumerable<Finding> findings)
    {
        string[] head = ["Line", "Work", .. Contender.All.Select(contender => contender.Name), "Ratio", "Reach", "Met", "Strategies"];
        List<string[]> rows = [head, .. findings.Select(Cells)];
        var widths = head.Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        rows.Insert(1, [.. widths.Select(width => new string('-', width))]);
        return string.Concat(rows.Select(row => $"| {string.Join(" | ", row.Zip(widths, (cell, width) => cell.PadRight(width)))} |\n"));
    }

    private static string[] Cells(Finding finding) =>
    [
        finding.Line,
        finding.Work,
        .. Contender.All.Select(contender => finding.Figures.GetValueOrDefault(contender, "")),
        finding.Verdict.Ratio,
        finding.Verdict.Reach,
        finding.Verdict.IsMet ? "yes" : "**no**",
        string.Join(", ", finding.Answers.CountBy(answer => answer.Strategy ?? "unnamed").Select(seen => $"{seen.Key} ({seen.Value})")),
    ];
}
