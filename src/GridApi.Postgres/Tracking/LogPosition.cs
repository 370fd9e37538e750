using System.Globalization;

namespace GridApi.Postgres.Tracking;

/// <summary>
/// Which transactions' entries a snapshot saw in a change log. Transactions do not commit in the order of their ids, so one number
/// cannot say that. An id is unseen if it is among <paramref name="Pending"/>, or at least <paramref name="From"/> and not among
/// <paramref name="Seen"/>.
/// <para>
/// A primary's snapshot lists its running transactions, which are then the pending ones. A standby's does not, so there the ids that
/// the log shows from the snapshot's xmin on are listed as seen.
/// </para>
/// </summary>
internal sealed record LogPosition(ulong From, IReadOnlySet<ulong> Seen, IReadOnlySet<ulong> Pending)
{
    /// <summary>Reads the text of <c>pg_current_snapshot()</c>, and the seen ids that go with a snapshot that lists no others.</summary>
    public static LogPosition Parse(string snapshot, string? seen)
    {
        var parts = snapshot.Split(':');
        var pending = ParseIds(parts[2]);
        return pending.Count > 0 ? new(ParseId(parts[1]), ParseIds(""), pending) : new(ParseId(parts[0]), ParseIds(seen ?? ""), pending);
    }

    public bool HasSeen(ulong id) => id < From ? !Pending.Contains(id) : Seen.Contains(id);

    /// <summary>Whether the other position has seen every entry that this one has. False where that cannot be proved.</summary>
    public bool IsAtOrBefore(LogPosition other) =>
        From <= other.From && Seen.All(other.HasSeen) && !other.Pending.Any(HasSeen);

    private static HashSet<ulong> ParseIds(string list) => [.. list.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(ParseId)];

    private static ulong ParseId(string text) => ulong.Parse(text, CultureInfo.InvariantCulture);
}
