using GridApi.Core.Schema;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;
using Npgsql;

namespace GridApi.Postgres.Tracking;

/// <summary>
/// The range of a query's order that a window is read from: the rows after one cached position, up to and including another.
/// </summary>
/// <param name="Terms">The order.</param>
/// <param name="After">The position that the range follows, or null for the first row.</param>
/// <param name="Through">The range's last position, or null for the last row.</param>
/// <param name="Offset">How many of the range's rows came before the window, by the cached ranks.</param>
internal sealed record RankProbe(IReadOnlyList<OrderTerm> Terms, RowPosition? After, RowPosition? Through, long Offset);

/// <summary>What the changes since a cached value mean for its query.</summary>
/// <param name="Entries">How many entries of the log were read.</param>
/// <param name="IsComplete">Whether those are all the changes, with every cell that the query needs.</param>
/// <param name="Matches">How many added or removed rows match the query. Where that cannot be told, every change counts.</param>
/// <param name="Net">The change in the number of matching rows.</param>
/// <param name="NetBefore">The same for the rows before a <see cref="RankProbe"/>'s range.</param>
/// <param name="Inside">How many of the matches are inside that range.</param>
internal sealed record ChangeSummary(long Entries, bool IsComplete, long Matches, long Net, long NetBefore, long Inside)
{
    private const string EntryCounts =
        $"(SELECT count(*) FROM {ChangedRows.Entries}), (SELECT coalesce(bool_or(is_gap), false) FROM {ChangedRows.Entries})";

    /// <summary>
    /// The statement for one log. With a probe it also sets the window's corrected offset, so that the window's own statement can follow
    /// in the same round trip.
    /// </summary>
    /// <param name="changes">The query's changed rows.</param>
    /// <param name="log">One of their logs.</param>
    /// <param name="since">That log's position when the value was cached.</param>
    /// <param name="basis">A statement with the parameters that the filter and the probe's terms use.</param>
    /// <param name="filter">The query's predicate, or null for all rows.</param>
    /// <param name="probe">The range to ask about, if any.</param>
    public static Statement Query(ChangedRows changes, ChangeLog log, LogPosition since, Statement basis, string? filter, RankProbe? probe)
    {
        if (!changes.CanCorrect)
        {
            var logParameters = new SqlParameters();
            var anyChange = $"count(*) FILTER (WHERE action <> '{ChangeLogFormat.Pruned}'), 0::int8, 0::int8, 0::int8";
            var sql = $"{changes.With(log, since, logParameters)} SELECT {EntryCounts}, {anyChange} FROM {ChangedRows.Entries}";
            return new(sql, logParameters) { Kind = StatementKind.Setup };
        }

        var parameters = new SqlParameters(basis);
        var isBefore = probe?.After is { } after ? IsAtOrBefore(probe.Terms, after, parameters) : "false";
        var isNotAfter = probe?.Through is { } through ? IsAtOrBefore(probe.Terms, through, parameters) : "true";
        var matching =
            $"SELECT {isBefore} AS is_before, {isNotAfter} AS is_not_after FROM {changes.Source(parameters)} WHERE {filter ?? "true"}";
        var netBefore = $"coalesce(sum({ChangedRows.Sign}) FILTER (WHERE is_before), 0)";
        var setOffset = probe is null
            ? ""
            : $", set_config('{Slice.OffsetSetting}', greatest({parameters.Add(probe.Offset)} - {netBefore}, 0)::text, true)";
        var select = $"SELECT {EntryCounts}, count(*), coalesce(sum({ChangedRows.Sign}), 0), {netBefore}, "
            + $"count(*) FILTER (WHERE is_not_after AND NOT is_before){setOffset} FROM {ChangedRows.WithSigns(matching, "changed")}";
        return new($"{changes.With(log, since, parameters)} {select}", parameters) { Kind = StatementKind.Setup };
    }

    public static async Task<ChangeSummary> ReadAsync(NpgsqlDataReader reader, CancellationToken ct)
    {
        await reader.ReadAsync(ct);
        var entries = reader.GetInt64(0);
        var isComplete = !reader.GetBoolean(1) && entries < ChangedRows.MaxEntries;
        return new(entries, isComplete, reader.GetInt64(2), reader.GetInt64(3), reader.GetInt64(4), reader.GetInt64(5));
    }

    /// <summary>Joins the summaries of two logs of a query that cannot be corrected.</summary>
    public ChangeSummary Plus(ChangeSummary other) =>
        this with { Entries = Entries + other.Entries, IsComplete = IsComplete && other.IsComplete, Matches = Matches + other.Matches };

    private static string IsAtOrBefore(IReadOnlyList<OrderTerm> terms, RowPosition position, SqlParameters parameters) =>
        $"(({string.Join(" OR ", Keyset.RunsAfter(terms, position, parameters))}) IS NOT TRUE)";
}
