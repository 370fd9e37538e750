using GridApi.Core.Access;

namespace GridApi.Postgres.Events;

/// <summary>The tables that one stream reports changes of: the tracked ones from their logs, and the others through NOTIFY.</summary>
internal sealed record StreamTables(IReadOnlyList<LoggedTable> Tracked, IReadOnlySet<(string Schema, string Name)> Untracked)
{
    public static StreamTables Of(GridChanges changes, ServedGrids served)
    {
        var names = changes.Tables;
        List<LoggedTable> tracked =
        [
            .. served.Catalog.Tables
                .Where(table => table.Log is not null && names.Contains(table.FullName))
                .Select(table => LoggedTable.Of(table, served))
                .OrderBy(table => table.Log.Name, StringComparer.Ordinal),
        ];
        return new(tracked, names.Except(tracked.Select(table => table.FullName)).ToHashSet());
    }

    public bool IsSameAs(StreamTables other) =>
        Untracked.SetEquals(other.Untracked)
        && Tracked.Select(table => table.Identity).SequenceEqual(other.Tracked.Select(table => table.Identity));
}
