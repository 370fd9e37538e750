using GridApi.Core.Dialects.Columns;
using GridApi.Core.Filters;
using GridApi.Core.Input;

namespace GridApi.Core.Clients.AgGrid;

/// <summary>Translates AG Grid's date presets to date variables, so that a saved filter stays relative to the current date.</summary>
internal static class AgGridPresets
{
    /// <summary>The presets that equal the variable of the same name.</summary>
    private static readonly string[] Periods =
    [
        "yesterday", "today", "tomorrow", "lastWeek", "thisWeek", "nextWeek", "lastMonth", "thisMonth", "nextMonth",
        "lastQuarter", "thisQuarter", "nextQuarter", "lastYear", "thisYear", "nextYear",
    ];

    /// <summary>The presets that run up to today, each with the variable for its start.</summary>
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
        if (Starts.TryGetValue(name, out var start))
        {
            var from = column.Leaf(Op.Ge, InputValue.Of(start, path));
            var to = column.Leaf(Op.Le, InputValue.Of(new { variable = "today" }, path));
            return column.All(from, to);
        }

        return Periods.Contains(name) ? column.Leaf(Op.Eq, InputValue.Of(new { variable = name }, path)) : null;
    }

    private static object Ago(string variable, int count) => new { variable, args = new[] { count } };
}
