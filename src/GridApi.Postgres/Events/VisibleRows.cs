using System.Globalization;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Events;

/// <summary>The rows of a notice that one caller may know of, through one grid. Null where that cannot be told.</summary>
internal sealed record VisibleRows(IReadOnlyList<string?[]>? Old, IReadOnlyList<string?[]>? New)
{
    /// <summary>By a <c>rowFilter</c>, an application's query or PostgreSQL's own row security.</summary>
    public static bool IsRestricted(Grid grid) => grid.Policy is not null || grid.Table.HasRowSecurity;

    public static async Task<VisibleRows> FindAsync(Grid grid, Delivery delivery, NotificationQueries queries)
    {
        var notification = delivery.Notification;
        if (!IsRestricted(grid))
        {
            return new(notification.Old, notification.New);
        }

        async Task<IReadOnlyList<string?[]>?> PickAsync(string?[][] rows, Func<NotificationSql, NotificationQuery>? ask) =>
            rows.Length == 0 ? rows
            : ask is null ? null
            : [.. (await queries.QueryAsync(delivery, rows, grid.Limits, ask))
                .Select(at => rows[int.Parse(at, CultureInfo.InvariantCulture)])];

        var (key, visibilityColumns) = (notification.FindKey(grid), VisibilityColumnsOf(grid, queries.Environment));
        var deciding = visibilityColumns is null ? null : notification.Find(visibilityColumns.Columns);
        Func<NotificationSql, NotificationQuery>? byValues = deciding is not null && visibilityColumns!.AreAll
            ? sql => sql.Allowed(grid, visibilityColumns)
            : null;
        var seen = new VisibleRows(
            await PickAsync(notification.Old, byValues),
            await PickAsync(notification.New, key is null ? byValues : sql => sql.Readable(grid)));

        // Rows whose deciding cells have not changed were seen before just as they are now.
        return seen.Old is null && key is not null && deciding is not null
            && notification.Old.All(IsAmong(notification.New, [.. key, .. deciding]))
            ? seen with { Old = [.. notification.Old.Where(IsAmong(seen.New!, key))] }
            : seen;
    }

    /// <summary>Whether some of the rows are not among <see cref="New"/>, going by the cells at those positions.</summary>
    public bool AnyLeft(IEnumerable<string?[]> rows, int[] positions) => !rows.All(IsAmong(New ?? [], positions));

    private static VisibilityColumns? VisibilityColumnsOf(Grid grid, SqlEnvironment environment) => grid switch
    {
        { Policy: null, Table.Query: { Own.HasRowSecurity: false } } => environment.QuerySqlOf(grid.Table)!.VisibilityColumns,
        { Policy: { } policy, Table: { Query: null, HasRowSecurity: false } } => policy.VisibilityColumns,
        _ => null,
    };

    private static Func<string?[], bool> IsAmong(IEnumerable<string?[]> others, int[] positions)
    {
        // No text of PostgreSQL's holds a NUL, and a null is not the empty text.
        string Identity(string?[] row) => string.Join('\0', positions.Select(at => row[at] is { } cell ? "'" + cell : ""));
        var known = others.Select(Identity).ToHashSet(StringComparer.Ordinal);
        return row => known.Contains(Identity(row));
    }
}
