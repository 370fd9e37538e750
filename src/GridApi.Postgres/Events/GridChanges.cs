using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Postgres.Cells;
using Npgsql;

namespace GridApi.Postgres.Events;

/// <summary>One <c>change</c> event. Each key is JSON, as in a row. The keys are null if unknown or hidden from the caller.</summary>
internal sealed record GridChange(string Action, IReadOnlyList<string>? Keys)
{
    /// <summary>What a client sends as <c>Last-Event-ID</c> to get the events after this one. Null without a tracked table.</summary>
    public string? Id { get; init; }
}

/// <summary>
/// Turns change notifications into the events of one grid, as one caller sees it. A write to the grid's own table gives the keys of the
/// changed rows that the caller may see. A write to a related table gives an update of the rows whose paths or rollups read it.
/// </summary>
internal sealed class GridChanges(Grid grid, NotificationQueries queries)
{
    private const int MaxKeys = 1000;
    private const string Update = "update";

    private readonly List<Join> joins = GridDependencies.Of(grid);

    public string Name => grid.Name;

    public IReadOnlySet<(string Schema, string Name)> Tables =>
        Grids.Select(TableOf).Concat(IndirectTables).ToHashSet();

    private IEnumerable<Grid> Grids => joins.Select(path => path.Relation.Target).Append(grid);

    /// <summary>
    /// The tables whose changes cannot be traced to keys: junction tables, and the other tables of an application's query.
    /// </summary>
    private IEnumerable<(string Schema, string Name)> IndirectTables =>
        Grids.Concat(Junctions).SelectMany(source => source.Table.Query?.OtherTables.ToList() ?? []).Concat(Junctions.Select(TableOf));

    private IEnumerable<Grid> Junctions => joins.Select(path => path.Relation.Through?.Junction).OfType<Grid>();

    /// <summary>The events for one notification, or null if the client must read everything again.</summary>
    public async Task<List<GridChange>?> ReadAsync(Delivery delivery)
    {
        var notification = delivery.Notification;
        if (notification.Action is ChangeNotification.Reset)
        {
            return null;
        }

        try
        {
            var table = (notification.Schema, notification.Table);
            var changes = TableOf(grid) == table ? await ReadOwnTableAsync(delivery) : [];
            var keys = IndirectTables.Contains(table)
                ? null
                : await FindDependentsAsync(delivery, joins.Where(path => TableOf(path.Relation.Target) == table));
            return keys is { Count: 0 } ? changes : [.. changes, new(Update, grid.Key.Count > 0 ? keys?.ToList() : null)];
        }
        catch (RequestException error) when (error.Code == ErrorCode.InvalidRequest && !delivery.IsFromLog)
        {
            // The values do not match their columns' types, so no real write sent this notification.
            return [];
        }
        catch (Exception failure) when (failure is RequestException or NpgsqlException or RetypedCellException)
        {
            return null;
        }
    }

    /// <summary>
    /// The batch's entries for rows that the caller may see, judging by their logged cells. Null where those cells are not enough.
    /// </summary>
    public async Task<IReadOnlyList<LogEntry>?> FindVisibleAsync(LogBatch batch)
    {
        var gridsOverTable = Grids.Where(source => TableOf(source) == batch.Table.FullName).Distinct().ToList();
        if (IndirectTables.Contains(batch.Table.FullName) || !gridsOverTable.TrueForAll(VisibleRows.IsRestricted))
        {
            return batch.Entries;
        }

        var predicates = new List<Func<string?[], bool>>();
        foreach (var source in gridsOverTable)
        {
            if (await VisibleRows.FindPredicateAsync(source, batch, queries) is not { } mayBeVisible)
            {
                return null;
            }

            predicates.Add(mayBeVisible);
        }

        return [.. batch.Entries!.Where(entry => predicates.Exists(entry.Rows.Any))];
    }

    private async Task<List<GridChange>> ReadOwnTableAsync(Delivery delivery)
    {
        var notification = delivery.Notification;
        var visible = await VisibleRows.FindAsync(grid, delivery, queries);
        if (notification.FindKey(grid) is not { } key)
        {
            return visible is { Old: [], New: [] } ? [] : [new(notification.Action, null)];
        }

        var isRestricted = VisibleRows.IsRestricted(grid);
        var keys = await queries.QueryAsync(
            delivery, isRestricted ? visible.New! : [.. notification.Old, .. notification.New], grid.Limits, sql => sql.Keys(grid));
        var distinct = keys.Distinct().ToList();
        if (delivery.IsFromLog && distinct.Count > MaxKeys)
        {
            return [new(notification.Action, null)];
        }

        List<GridChange> changes = distinct.Count > 0 ? [new(notification.Action, distinct)] : [];
        var someLeftView = isRestricted && visible.AnyLeftView(visible.Old ?? notification.Old, key);
        return someLeftView ? [.. changes, new(notification.Action, null)] : changes;
    }

    /// <summary>The keys of the rows whose paths or rollups read a changed row, before or after; null where they are not known.</summary>
    private async Task<HashSet<string>?> FindDependentsAsync(Delivery delivery, IEnumerable<Join> pathsToTable)
    {
        var notification = delivery.Notification;
        var keys = new HashSet<string>(StringComparer.Ordinal);
        foreach (var path in pathsToTable)
        {
            var visible = await VisibleRows.FindAsync(path.Relation.Target, delivery, queries);
            if (visible is { Old: [], New: [] })
            {
                continue;
            }

            if (path.Steps.Any(step => step.Relation.Through is not null)
                || notification.Find(path.Relation.On.Select(pair => pair.Other.Column)) is not { } link
                || visible.New is null || (visible.Old is null && visible.AnyLeftView(notification.Old, link)))
            {
                return null;
            }

            string?[][] rows = [.. visible.Old ?? [], .. visible.New];
            keys.UnionWith(await queries.QueryAsync(delivery, rows, grid.Limits, sql => sql.Dependents(grid, path, MaxKeys + 1)));
        }

        return keys.Count <= MaxKeys ? keys : null;
    }

    private static (string Schema, string Name) TableOf(Grid grid) => grid.Table.FullName;
}
