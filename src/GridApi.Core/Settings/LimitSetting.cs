using System.Globalization;
using GridApi.Core.Input;

namespace GridApi.Core.Settings;

/// <summary>One member of <c>limits</c>, under the name that it has in the settings and in a grid's description.</summary>
internal sealed record LimitSetting(string Name, Func<Limits, double?> ValueIn, Func<Limits, InputValue, Limits> Apply)
{
    private const int Billion = 1_000_000_000;

    public static readonly IReadOnlyList<LimitSetting> All =
    [
        new("depth", limits => limits.Depth, (limits, input) => limits with { Depth = Whole(input, max: Limits.MaxDepth) }),
        new("nodes", limits => limits.Nodes, (limits, input) => limits with { Nodes = Whole(input) }),
        new("orBranches", limits => limits.OrBranches, (limits, input) => limits with { OrBranches = Whole(input) }),
        new("listValues", limits => limits.ListValues, (limits, input) => limits with { ListValues = Whole(input) }),
        new("areas", limits => limits.Areas, (limits, input) => limits with { Areas = Whole(input, min: 0) }),
        new("vertices", limits => limits.Vertices, (limits, input) => limits with { Vertices = Whole(input) }),
        new("windowRows", limits => limits.WindowRows, (limits, input) => limits with { WindowRows = Whole(input) }),
        new("exportRows", limits => limits.ExportRows, (limits, input) => limits with { ExportRows = Whole(input) }),
        new("tileFeatures", limits => limits.TileFeatures, (limits, input) => limits with { TileFeatures = Whole(input) }),
        new("sortKeys", limits => limits.SortKeys, (limits, input) => limits with { SortKeys = Whole(input) }),
        new("groupLevels", limits => limits.GroupLevels, (limits, input) => limits with { GroupLevels = Whole(input, min: 0) }),
        new("aggregates", limits => limits.Aggregates, (limits, input) => limits with { Aggregates = Whole(input, min: 0) }),
        new("pivotColumns", limits => limits.PivotColumns, (limits, input) => limits with { PivotColumns = Whole(input, min: 0) }),
        new("relations", limits => limits.Relations, (limits, input) => limits with { Relations = Whole(input, min: 0) }),
        new("facets", limits => limits.Facets, (limits, input) => limits with { Facets = Whole(input, min: 0) }),
        new("changes", limits => limits.Changes, (limits, input) => limits with { Changes = Whole(input) }),
        new("bulkRows", limits => limits.BulkRows, (limits, input) => limits with { BulkRows = Whole(input) }),
        new("importRows", limits => limits.ImportRows, (limits, input) => limits with { ImportRows = Whole(input) }),
        new("importBytes", limits => limits.ImportBytes, (limits, input) => limits with { ImportBytes = Whole(input) }),
        new("savedFilters", limits => limits.SavedFilters, (limits, input) => limits with { SavedFilters = Whole(input, min: 0) }),
        new("bodyBytes", limits => limits.BodyBytes, (limits, input) => limits with { BodyBytes = Whole(input) }),
        new("timeoutSeconds", limits => limits.TimeoutSeconds, (limits, input) => limits with { TimeoutSeconds = Seconds(input) }),
        new("slowQuerySeconds", limits => limits.SlowQuerySeconds, (limits, input) => limits with { SlowQuerySeconds = Seconds(input) }),
        new("replicaLagSeconds", limits => limits.ReplicaLagSeconds, (limits, input) => limits with { ReplicaLagSeconds = Lag(input) }),
        new("cost", limits => limits.Cost, (limits, input) => limits with { Cost = Whole(input) }),
        new("concurrency", limits => limits.Concurrency, (limits, input) => limits with { Concurrency = Whole(input) }),
        new("queue", limits => limits.Queue, (limits, input) => limits with { Queue = Whole(input, min: 0) }),
        new("requestsPerMinute", limits => limits.RequestsPerMinute, (limits, input) => limits with { RequestsPerMinute = Whole(input) }),
    ];

    /// <summary>The inherited limits, overridden by those in the input.</summary>
    public static Limits Read(InputValue input, Limits inherited)
    {
        if (input.IsNull)
        {
            return inherited;
        }

        input.AllowOnly([.. All.Select(limit => limit.Name)]);
        return All.Where(limit => !input[limit.Name].IsNull).Aggregate(
            inherited, (limits, limit) => limit.Apply(limits, input[limit.Name]));
    }

    private static int Whole(InputValue input, int min = 1, int max = Billion)
    {
        var number = input.AsInteger();
        if (number < min || number > max)
        {
            throw input.Expected(string.Create(CultureInfo.InvariantCulture, $"a whole number from {min} to {max:N0}"));
        }
        return (int)number;
    }

    private static double Lag(InputValue input)
    {
        var seconds = input.AsDouble();
        if (seconds is not (>= 0 and <= 600))
        {
            throw input.Expected("seconds from 0 to 600");
        }
        return seconds;
    }

    // PostgreSQL counts whole milliseconds, and reads zero as no timeout at all.
    private static double Seconds(InputValue input)
    {
        var seconds = input.AsDouble();
        if (seconds is not (>= 0.001 and <= 86_400))
        {
            throw input.Expected("seconds from 0.001 to 86,400");
        }
        return seconds;
    }
}
