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
            return [.. positions.Select(index => rows[int.Parse(index, CultureInfo.InvariantCulture)])];
        }

        var key = notification.FindKey(grid);
        var visibilityColumns = VisibilityColumnsOf(grid, queries.Environment);
        var visibilityPositions = visibilityColumns is null ? null : notification.Find(visibilityColumns.Columns);
        Func<NotificationSql, NotificationQuery>? byValues = visibilityPositions is not null && visibilityColumns!.DecideAlone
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

    /// <summary>
    /// A predicate for whether the caller may see a row of the batch, judging by its visibility columns. It is true where one of those
    /// cells was omitted. Null where the log lacks one of the columns, or they alone do not decide.
    /// </summary>
    public static async Task<Func<string?[], bool>?> FindPredicateAsync(Grid grid, LogBatch batch, NotificationQueries queries)
    {
        var logged = new ChangeNotification(grid.Table.Schema, grid.Table.Name, "update") { Columns = [.. batch.Table.Columns] };
        if (VisibilityColumnsOf(grid, queries.Environment) is not { DecideAlone: true } columns
            || logged.Find(columns.Columns) is not { } positions)
        {
            return null;
        }

        bool IsUnknown(string?[] row) => positions.Any(index => LogEntry.IsOmitted(row[index]));
        var samples = batch.Entries!.SelectMany(entry => entry.Rows)
            .Where(row => !IsUnknown(row))
            .DistinctBy(row => Identity(row, positions))
            .ToList();
        var allowed = await queries.QueryAsync(batch.ToDelivery(logged), samples, grid.Limits, sql => sql.Allowed(grid, columns));
        var isAllowed = IsAmong(allowed.Select(index => samples[int.Parse(index, CultureInfo.InvariantCulture)]), positions);
        return row => IsUnknown(row) || isAllowed(row);
    }

    /// <summary>Whether some of the rows are not among <see cref="New"/>, going by the cells at those positions.</summary>
    public bool AnyLeftView(IEnumerable<string?[]> rows, int[] positions) => !rows.All(IsAmong(New ?? [], positions));

    private static VisibilityColumns? VisibilityColumnsOf(Grid grid, SqlEnvironment environment) => grid switch
    {
        { Policy: null, Table.Query: { BaseTable.HasRowSecurity: false } } => environment.QuerySqlOf(grid.Table)!.VisibilityColumns,
        { Policy: { } policy, Table: { Query: null, HasRowSecurity: false } } => policy.VisibilityColumns,
        { Policy: null, Table.SelectPolicy: { } policy } => new(policy.Columns, DecideAlone: true),
        _ => null,
    };

    private static Func<string?[], bool> IsAmong(IEnumerable<string?[]> others, int[] positions)
    {
        var known = others.Select(row => Identity(row, positions)).ToHashSet(StringComparer.Ordinal);
        return row => known.Contains(Identity(row, positions));
    }

    // A key for comparing rows. NUL is safe as a separator, since PostgreSQL's text cannot hold it, and the quote tells "" from null.
    private static string Identity(string?[] row, int[] positions) =>
        string.Join('\0', positions.Select(index => row[index] is { } cell ? "'" + cell : ""));
}
