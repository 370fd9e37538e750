using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Ordering;

/// <summary>Sends positions to PostgreSQL as a table, for a statement that sorts them among rows.</summary>
internal static class PositionTable
{
    /// <summary>The terms under the names that the table gives them.</summary>
    public static List<OrderTerm> Columns(IReadOnlyList<OrderTerm> terms) =>
        [.. terms.Select((term, index) => term with { Sql = FormattableString.Invariant($"o{index}") })];

    /// <summary>A FROM item with a row for each position.</summary>
    public static string Of(IReadOnlyList<OrderTerm> terms, IReadOnlyList<RowPosition> positions, SqlParameters parameters)
    {
        var columns = Columns(terms).ConvertAll(term => (term.Sql, term.Type));
        return $"{parameters.AddTable(columns, [.. positions.Select(position => position.Values)])} AS positions";
    }
}
