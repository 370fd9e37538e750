using System.Globalization;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Events;

/// <summary>
/// The old and new rows of a change notification that one caller may see through one grid. A list is null where visibility cannot be
/// determined. Old rows are judged by the visibility columns in the notification, if those are all that the policy reads. New rows are
/// looked up by key, or else judged in the same way.
/// </summary>
internal sealed record VisibleRows(IReadOnlyList<string?[]>? Old, IReadOnlyList<string?[]>? New)
{
    /// <summary>Whether a <c>rowFilter</c>, an application's query or PostgreSQL's own row security hides some of the rows.</summary>
    public static bool IsRestricted(Grid grid) => grid.Policy is not null || grid.Table.HasRowSecurity;

    public static async Task<VisibleRows> FindAsync(Grid grid, Delivery delivery, NotificationQueries queries)
    {
        var notification = delivery.Notification;
        if (!IsRestricted(grid))
        {
            return new(notification.Old, notification.New);
        }

        async Task<IReadOnlyList<string?[]>?> PickAsync(string?[][] rows, Func<NotificationSql, NotificationQuery>? buildQuery)
        {
            if (rows.Length == 0)
            {
                return rows;
            }

            if (buildQuery is null)
            {
                return null;
            }

            var positions = await queries.QueryAsync(delivery, rows, grid.Limits, buildQuery);
            return [.. positions.Select(at => rows[int.Parse(at, CultureInfo.InvariantCulture)])];
        }

        var key = notification.FindKey(grid);
        var visibilityColumns = VisibilityColumnsOf(grid, queries.Environment);
        var visibilityPositions = visibilityColumns is null ? null : notification.Find(visibilityColumns.Columns);
        Func<NotificationSql, NotificationQuery>? byValues = visibilityPositions is not null && visibilityColumns!.AreAll
            ? sql => sql.Allowed(grid, visibilityColumns)
            : null;
        var visible = new VisibleRows(
            await PickAsync(notification.Old, byValues),
            await PickAsync(notification.New, key is null ? byValues : sql => sql.Readable(grid)));

        if (visible.Old is not null || key is null || visibilityPositions is null)
        {
            return visible;
        }

        // A row whose visibility columns have not changed was visible before exactly if it is visible now.
        var isVisibilityUnchanged = notification.Old.All(IsAmong(notification.New, [.. key, .. visibilityPositions]));
        return isVisibilityUnchanged ? visible with { Old = [.. notification.Old.Where(IsAmong(visible.New!, key))] } : visible;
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
