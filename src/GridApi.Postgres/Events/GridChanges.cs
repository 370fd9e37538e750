using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Postgres.Cells;
using Npgsql;

namespace GridApi.Postgres.Events;

/// <summary>One <c>change</c> event. Each key is JSON, as in a row; there are none where they are unknown or may not be told.</summary>
internal sealed record GridChange(string Action, IReadOnlyList<string>? Keys);

/// <summary>Says what notices mean for one grid, as one caller sees it.</summary>
internal sealed class GridChanges(Grid grid, NotificationQueries queries)
{
    private const int MaxKeys = 1000;
    private const string Update = "update";

    private readonly List<Join> ways = GridDependencies.Of(grid);

    public string Name => grid.Name;

    public IReadOnlySet<(string Schema, string Name)> Tables =>
        Grids.Select(TableOf).Concat(Indirect).ToHashSet();

    private IEnumerable<Grid> Grids => ways.Select(way => way.Relation.Target).Append(grid);

    /// <summary>The tables that an application's query reads in a way that is not known here, and those of links.</summary>
    private IEnumerable<(string Schema, string Name)> Indirect =>
        Grids.Concat(Links).SelectMany(each => each.Table.Query?.Others.ToList() ?? []).Concat(Links.Select(TableOf));

    private IEnumerable<Grid> Links => ways.Select(way => way.Relation.Through?.Rows).OfType<Grid>();

    /// <summary>Null where the listener must read everything again.</summary>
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
            var changes = TableOf(grid) == table ? await ReadOwnAsync(delivery) : [];
            var keys = Indirect.Contains(table)
                ? null
                : await FindDependentsAsync(delivery, ways.Where(way => TableOf(way.Relation.Target) == table));
            return keys is { Count: 0 } ? changes : [.. changes, new(Update, grid.Key.Count > 0 ? keys?.ToList() : null)];
        }
        catch (RequestException error) when (error.Code == ErrorCode.InvalidRequest)
        {
            // Its values do not fit their columns, so no write sent it.
            return [];
        }
        catch (Exception failure) when (failure is RequestException or NpgsqlException or RetypedCellException)
        {
            return null;
        }
    }

    private async Task<List<GridChange>> ReadOwnAsync(Delivery delivery)
    {
        var notification = delivery.Notification;
        var seen = await VisibleRows.FindAsync(grid, delivery, queries);
        if (notification.FindKey(grid) is not { } key)
        {
            return seen is { Old: [], New: [] } ? [] : [new(notification.Action, null)];
        }

        var isRestricted = VisibleRows.IsRestricted(grid);
        var keys = await queries.QueryAsync(
            delivery, isRestricted ? seen.New! : [.. notification.Old, .. notification.New], grid.Limits, sql => sql.Keys(grid));
        List<GridChange> changes = keys.Count > 0 ? [new(notification.Action, [.. keys.Distinct()])] : [];
        return isRestricted && seen.AnyLeft(seen.Old ?? notification.Old, key) ? [.. changes, new(notification.Action, null)] : changes;
    }

    /// <summary>The keys of the rows whose paths or rollups read a changed row, before or after; null where they are not known.</summary>
    private async Task<HashSet<string>?> FindDependentsAsync(Delivery delivery, IEnumerable<Join> toTable)
    {
        var (notification, keys) = (delivery.Notification, new HashSet<string>(StringComparer.Ordinal));
        foreach (var way in toTable)
        {
            var seen = await VisibleRows.FindAsync(way.Relation.Target, delivery, queries);
            if (seen is { Old: [], New: [] })
            {
                continue;
            }

            if (way.Steps.Any(step => step.Relation.Through is not null)
                || notification.Find(way.Relation.On.Select(pair => pair.Other.Column)) is not { } link
                || seen.New is null || (seen.Old is null && seen.AnyLeft(notification.Old, link)))
            {
                return null;
            }

            string?[][] rows = [.. seen.Old ?? [], .. seen.New];
            keys.UnionWith(await queries.QueryAsync(delivery, rows, grid.Limits, sql => sql.Dependents(grid, way, MaxKeys + 1)));
        }

        return keys.Count <= MaxKeys ? keys : null;
    }

    private static (string Schema, string Name) TableOf(Grid grid) => grid.Table.FullName;
}
