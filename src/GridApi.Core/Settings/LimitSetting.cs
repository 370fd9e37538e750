using System.Globalization;
using GridApi.Core.Input;

namespace GridApi.Core.Settings;

/// <summary>One member of <c>limits</c>, as the settings and a grid's description spell it.</summary>
internal sealed record LimitSetting(string Name, Func<Limits, double?> ValueIn, Func<Limits, Sent, Limits> Apply)
{
    private const int Billion = 1_000_000_000;

    public static readonly IReadOnlyList<LimitSetting> All =
    [
        new("depth", limits => limits.Depth, (limits, sent) => limits with { Depth = Whole(sent, most: Limits.GreatestDepth) }),
        new("nodes", limits => limits.Nodes, (limits, sent) => limits with { Nodes = Whole(sent) }),
        new("orBranches", limits => limits.OrBranches, (limits, sent) => limits with { OrBranches = Whole(sent) }),
        new("listValues", limits => limits.ListValues, (limits, sent) => limits with { ListValues = Whole(sent) }),
        new("areas", limits => limits.Areas, (limits, sent) => limits with { Areas = Whole(sent, least: 0) }),
        new("vertices", limits => limits.Vertices, (limits, sent) => limits with { Vertices = Whole(sent) }),
        new("windowRows", limits => limits.WindowRows, (limits, sent) => limits with { WindowRows = Whole(sent) }),
        new("exportRows", limits => limits.ExportRows, (limits, sent) => limits with { ExportRows = Whole(sent) }),
        new("sortKeys", limits => limits.SortKeys, (limits, sent) => limits with { SortKeys = Whole(sent) }),
        new("groupLevels", limits => limits.GroupLevels, (limits, sent) => limits with { GroupLevels = Whole(sent, least: 0) }),
        new("aggregates", limits => limits.Aggregates, (limits, sent) => limits with { Aggregates = Whole(sent, least: 0) }),
        new("pivotColumns", limits => limits.PivotColumns, (limits, sent) => limits with { PivotColumns = Whole(sent, least: 0) }),
        new("relations", limits => limits.Relations, (limits, sent) => limits with { Relations = Whole(sent, least: 0) }),
        new("facets", limits => limits.Facets, (limits, sent) => limits with { Facets = Whole(sent, least: 0) }),
        new("changes", limits => limits.Changes, (limits, sent) => limits with { Changes = Whole(sent) }),
        new("savedFilters", limits => limits.SavedFilters, (limits, sent) => limits with { SavedFilters = Whole(sent, least: 0) }),
        new("bodyBytes", limits => limits.BodyBytes, (limits, sent) => limits with { BodyBytes = Whole(sent) }),
        new("timeoutSeconds", limits => limits.TimeoutSeconds, (limits, sent) => limits with { TimeoutSeconds = Seconds(sent) }),
        new("slowQuerySeconds", limits => limits.SlowQuerySeconds, (limits, sent) => limits with { SlowQuerySeconds = Seconds(sent) }),
        new("replicaLagSeconds", limits => limits.ReplicaLagSeconds, (limits, sent) => limits with { ReplicaLagSeconds = Lag(sent) }),
        new("cost", limits => limits.Cost, (limits, sent) => limits with { Cost = Whole(sent) }),
        new("concurrency", limits => limits.Concurrency, (limits, sent) => limits with { Concurrency = Whole(sent) }),
        new("queue", limits => limits.Queue, (limits, sent) => limits with { Queue = Whole(sent, least: 0) }),
        new("requestsPerMinute", limits => limits.RequestsPerMinute, (limits, sent) => limits with { RequestsPerMinute = Whole(sent) }),
    ];

    /// <summary>The inherited limits, with those that were sent in their place.</summary>
    public static Limits Read(Sent sent, Limits inherited)
    {
        if (sent.IsNull)
        {
            return inherited;
        }

        sent.AllowOnly([.. All.Select(limit => limit.Name)]);
        return All.Where(limit => !sent[limit.Name].IsNull).Aggregate(inherited, (limits, limit) => limit.Apply(limits, sent[limit.Name]));
    }

    private static int Whole(Sent sent, int least = 1, int most = Billion) =>
        sent.AsInteger() is var number && number >= least && number <= most
            ? (int)number
            : throw sent.Expected(string.Create(CultureInfo.InvariantCulture, $"a whole number from {least} to {most:N0}"));

    private static double Lag(Sent sent) =>
        sent.AsDouble() is >= 0 and <= 600 and var seconds ? seconds : throw sent.Expected("seconds from 0 to 600");

    // PostgreSQL counts whole milliseconds, and reads zero as no timeout at all.
    private static double Seconds(Sent sent) =>
        sent.AsDouble() is >= 0.001 and <= 86_400 and var seconds ? seconds : throw sent.Expected("seconds from 0.001 to 86,400");
}
