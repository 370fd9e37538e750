using System.Globalization;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Events;

/// <summary>The rows of a notice that one caller may know of, through one grid. Null where that cannot be told.</summary>
internal sealed record SeenRows(IReadOnlyList<string?[]>? Old, IReadOnlyList<string?[]>? New)
{
    /// <summary>By a <c>rowFilter</c>, an application's query or PostgreSQL's own row security.</summary>
    public static bool IsRestricted(Grid grid) => grid.Policy is not null || grid.Table.HasRowSecurity;

    public static async Task<SeenRows> FindAsync(Grid grid, Delivery delivery, NoticeQueries queries)
    {
        var notice = delivery.Notice;
        if (!IsRestricted(grid))
        {
            return new(notice.Old, notice.New);
        }

        async Task<IReadOnlyList<string?[]>?> PickAsync(string?[][] rows, Func<NoticeSql, NoticeQuery>? ask) =>
            rows.Length == 0 ? rows
            : ask is null ? null
            : [.. (await queries.AskAsync(delivery, rows, grid.Limits, ask))
                .Select(at => rows[int.Parse(at, CultureInfo.InvariantCulture)])];

        var (key, deciders) = (notice.FindKey(grid), DecidersOf(grid, queries.Environment));
        var deciding = deciders is null ? null : notice.Find(deciders.Columns);
        Func<NoticeSql, NoticeQuery>? byValues = deciding is not null && deciders!.AreAll ? sql => sql.Allowed(grid, deciders) : null;
        var seen = new SeenRows(
            await PickAsync(notice.Old, byValues), await PickAsync(notice.New, key is null ? byValues : sql => sql.Readable(grid)));

        // Rows whose deciding cells have not changed were seen before just as they are now.
        return seen.Old is null && key is not null && deciding is not null && notice.Old.All(IsAmong(notice.New, [.. key, .. deciding]))
            ? seen with { Old = [.. notice.Old.Where(IsAmong(seen.New!, key))] }
            : seen;
    }

    /// <summary>Whether some of the rows are not among <see cref="New"/>, going by the cells at those positions.</summary>
    public bool AnyLeft(IEnumerable<string?[]> rows, int[] positions) => !rows.All(IsAmong(New ?? [], positions));

    private static Deciders? DecidersOf(Grid grid, SqlEnvironment environment) => grid switch
    {
        { Policy: null, Table.Query: { Own.HasRowSecurity: false } } => environment.QuerySqlOf(grid.Table)!.Deciders,
        { Policy: { } policy, Table: { Query: null, HasRowSecurity: false } } => policy.Deciders,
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
