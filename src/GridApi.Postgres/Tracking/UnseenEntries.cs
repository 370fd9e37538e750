using System.Globalization;
using GridApi.Core.Schema;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Tracking;

/// <summary>The SQL for a log's entries that an earlier position had not seen, and that the statement's snapshot sees.</summary>
internal sealed class UnseenEntries
{
    private readonly string log;
    private readonly string from;
    private readonly string seen;
    private readonly string pending;

    public UnseenEntries(ChangeLog log, LogPosition since, SqlParameters parameters)
    {
        this.log = SqlNames.Of(log.Schema, log.Name);
        from = parameters.Add(Format(since.From), "xid8");
        seen = parameters.AddList(since.Seen.Select(Format), "xid8");
        pending = parameters.AddList(since.Pending.Select(Format), "xid8");
    }

    /// <summary>
    /// A FROM and a WHERE clause. The test of xmin leaves out entries that were restored from another cluster: a transaction's own rows
    /// are never older than its id.
    /// </summary>
    public string Sql => $"FROM {log} WHERE ((xid >= {from} AND xid < pg_snapshot_xmax(pg_current_snapshot()) AND xid <> ALL ({seen})) "
        + $"OR xid = ANY ({pending})) AND age(xmin) <= age(xid::xid)";

    /// <summary>A predicate for an entry that shows that changes are missing: a reset, or a pruning that took unseen entries.</summary>
    public string IsGap => $"CASE action WHEN '{ChangeLogFormat.Reset}' THEN true "
        + $"WHEN '{ChangeLogFormat.Pruned}' THEN new[2]::xid8 >= {from} "
        + $"OR EXISTS (SELECT FROM unnest({pending}) AS id WHERE id BETWEEN new[1]::xid8 AND new[2]::xid8) ELSE false END";

    private static string Format(ulong id) => id.ToString(CultureInfo.InvariantCulture);
}
