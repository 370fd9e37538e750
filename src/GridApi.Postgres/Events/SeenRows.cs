using System.Globalization;
using GridApi.Core.Grids;

namespace GridApi.Postgres.Events;

/// <summary>The rows of a notice that one caller may know of, through one grid. Null where that cannot be told.</summary>
internal sealed record SeenRows(IReadOnlyList<string?[]>? Old, IReadOnlyList<string?[]>? New)
{
    /// <summary>By a <c>rowFilter</c>, or by PostgreSQL's own row security.</summary>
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

        Func<NoticeSql, NoticeQuery>? byValues =
            !grid.Table.HasRowSecurity && grid.Policy?.DecidingColumns is { } columns && notice.Find(columns) is not null
                ? sql => sql.Allowed(grid)
                : null;
        return new(
            await PickAsync(notice.Old, byValues),
            await PickAsync(notice.New, notice.FindKey(grid) is null ? byValues : sql => sql.Readable(grid)));
    }

    /// <summary>Whether some of the rows are not among <see cref="New"/>, going by the cells at those positions.</summary>
    public bool AnyLeft(IEnumerable<string?[]> rows, int[] positions)
    {
        string Identity(string?[] row) => string.Join('\0', positions.Select(at => row[at]));
        return rows.ExceptBy((New ?? []).Select(Identity), Identity).Any();
    }
}
