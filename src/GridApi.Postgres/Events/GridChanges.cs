using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Postgres.Cells;
using Npgsql;

namespace GridApi.Postgres.Events;

/// <summary>One <c>change</c> event. Each key is JSON, as in a row; there are none where they are unknown or may not be told.</summary>
internal sealed record GridChange(string Action, IReadOnlyList<string>? Keys);

/// <summary>Says what notices mean for one grid, as one caller sees it.</summary>
internal sealed class GridChanges(Grid grid, NoticeQueries queries)
{
    private const int MostKeys = 1000;
    private const string Update = "update";

    private readonly List<Join> ways = Dependencies.Of(grid);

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
        var notice = delivery.Notice;
        if (notice.Action is Notice.Reset)
        {
            return null;
        }

        try
        {
            var table = (notice.Schema, notice.Table);
            var changes = TableOf(grid) == table ? await ReadOwnAsync(delivery) : [];
            var keys = Indirect.Contains(table)
                ? null
                : await FindDependentsAsync(delivery, ways.Where(way => TableOf(way.Relation.Target) == table));
            return keys is { Count: 0 } ? changes : [.. changes, new(Update, grid.Key.Count > 0 ? keys?.ToList() : null)];
        }
        catch (RequestException refusal) when (refusal.Code == ErrorCode.InvalidRequest)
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
        var notice = delivery.Notice;
        var seen = await SeenRows.FindAsync(grid, delivery, queries);
        if (notice.FindKey(grid) is not { } key)
        {
            return seen is { Old: [], New: [] } ? [] : [new(notice.Action, null)];
        }

        var isRestricted = SeenRows.IsRestricted(grid);
        var keys = await queries.AskAsync(
            delivery, isRestricted ? seen.New! : [.. notice.Old, .. notice.New], grid.Limits, sql => sql.Keys(grid));
        List<GridChange> changes = keys.Count > 0 ? [new(notice.Action, [.. keys.Distinct()])] : [];
        return isRestricted && seen.AnyLeft(seen.Old ?? notice.Old, key) ? [.. changes, new(notice.Action, null)] : changes;
    }

    /// <summary>The keys of the rows whose paths or rollups read a changed row, before or after; null where they are not known.</summary>
    private async Task<HashSet<string>?> FindDependentsAsync(Delivery delivery, IEnumerable<Join> toTable)
    {
        var (notice, keys) = (delivery.Notice, new HashSet<string>(StringComparer.Ordinal));
        foreach (var way in toTable)
        {
            var seen = await SeenRows.FindAsync(way.Relation.Target, delivery, queries);
            if (seen is { Old: [], New: [] })
            {
                continue;
            }

            if (way.Steps.Any(step => step.Relation.Through is not null)
                || notice.Find(way.Relation.On.Select(pair => pair.Other.Column)) is not { } link
                || seen.New is null || (seen.Old is null && seen.AnyLeft(notice.Old, link)))
            {
                return null;
            }

            string?[][] rows = [.. seen.Old ?? [], .. seen.New];
            keys.UnionWith(await queries.AskAsync(delivery, rows, grid.Limits, sql => sql.Dependents(grid, way, MostKeys + 1)));
        }

        return keys.Count <= MostKeys ? keys : null;
    }

    private static (string Schema, string Name) TableOf(Grid grid) => grid.Table.FullName;
}
