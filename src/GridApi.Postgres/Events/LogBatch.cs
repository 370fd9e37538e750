using GridApi.Postgres.Tracking;

namespace GridApi.Postgres.Events;

/// <summary>One changed row in a change log, with the cells of <see cref="LoggedTable.Columns"/> before and after.</summary>
internal sealed record LogEntry(ulong Transaction, string Action, string?[]? Old, string?[]? New)
{
    public IEnumerable<string?[]> Rows => new[] { Old, New }.OfType<string?[]>();

    /// <summary>
    /// Whether the cell is <see cref="ChangeLogFormat.OmittedCell"/>, which the log stores in place of a value that it left out.
    /// </summary>
    public static bool IsOmitted(string? cell) => cell is "\u0001";
}

/// <summary>What one read of a change log found.</summary>
/// <param name="Table">The log.</param>
/// <param name="State">The log as that read saw it, or null where it cannot be relied on now.</param>
/// <param name="Entries">The changes since the read before, transaction by transaction, or null where some are missing.</param>
internal sealed record LogBatch(LoggedTable Table, LogState? State, IReadOnlyList<LogEntry>? Entries) : ChangeMessage
{
    /// <summary>Converts entries with one action to a change notification. A column is left out if one of its cells was omitted.</summary>
    public Delivery ToDelivery(IReadOnlyList<LogEntry> run)
    {
        var rows = run.SelectMany(entry => entry.Rows).ToList();
        var known = Enumerable.Range(0, Table.Columns.Count).Where(index => !rows.Exists(row => LogEntry.IsOmitted(row[index]))).ToArray();
        string?[][] KnownCells(IEnumerable<string?[]?> loggedRows) =>
            [.. loggedRows.OfType<string?[]>().Select(row => Array.ConvertAll(known, index => row[index]))];

        return ToDelivery(new ChangeNotification(Table.Log.Schema, Table.Log.Table, run[0].Action)
        {
            Columns = Array.ConvertAll(known, index => Table.Columns[index]),
            Old = KnownCells(run.Select(entry => entry.Old)),
            New = KnownCells(run.Select(entry => entry.New)),
        });
    }

    public Delivery ToDelivery(ChangeNotification notification) => new(notification) { QueryResults = QueryResults, IsFromLog = true };
}
