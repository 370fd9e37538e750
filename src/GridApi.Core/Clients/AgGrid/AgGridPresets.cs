using GridApi.Core.Dialects.Columns;
using GridApi.Core.Filters;
using GridApi.Core.Input;

namespace GridApi.Core.Clients.AgGrid;

/// <summary>Says AG Grid's date presets with variables, so that a saved filter moves with the clock.</summary>
internal static class AgGridPresets
{
    /// <summary>Each is the variable of the same name.</summary>
    private static readonly string[] Periods =
    [
        "yesterday", "today", "tomorrow", "lastWeek", "thisWeek", "nextWeek", "lastMonth", "thisMonth", "nextMonth",
        "lastQuarter", "thisQuarter", "nextQuarter", "lastYear", "thisYear", "nextYear",
    ];

    /// <summary>Where each of those starts that end with today.</summary>
    private static readonly Dictionary<string, object> Starts = new()
    {
        ["yearToDate"] = new { variable = "thisYear" },
        ["last7Days"] = Ago("daysAgo", 7),
        ["last30Days"] = Ago("daysAgo", 30),
        ["last90Days"] = Ago("daysAgo", 90),
        ["last6Months"] = Ago("monthsAgo", 6),
        ["last12Months"] = Ago("monthsAgo", 12),
        ["last24Months"] = Ago("monthsAgo", 24),
    };

    public static IEnumerable<string> Names => Periods.Concat(Starts.Keys);

    public static Filter? Find(string name, ClientColumn column)
    {
        var path = column.Operator.Path;
        return Starts.TryGetValue(name, out var start)
            ? column.All(
                column.Leaf(Op.Ge, InputValue.Of(start, path)), column.Leaf(Op.Le, InputValue.Of(new { variable = "today" }, path)))
            : Periods.Contains(name) ? column.Leaf(Op.Eq, InputValue.Of(new { variable = name }, path)) : null;
    }

    private static object Ago(string variable, int count) => new { variable, args = new[] { count } };
}
