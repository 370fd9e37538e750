using GridApi.Core.Schema;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Introspection;
using GridApi.Postgres.Sql;

namespace GridApi.EntityFrameworkCore.Querying;

/// <summary>Asks PostgreSQL for the type and collation of each cell of a query, without reading a row.</summary>
internal sealed class CellProbe(Session session, TypeGraph types, CollationSet collations)
{
    public static async Task<CellProbe> CreateAsync(Session session)
    {
        var source = new CatalogSource(session.Connection, session.Cancellation);
        return new(session, await TypeGraph.ReadAsync(source), await CollationSet.ReadAsync(source));
    }

    public async Task<List<Column>> ReadAsync(RequestSql sql, int cells)
    {
        var parameters = new SqlParameters();
        var described = Enumerable.Range(0, cells).Select(ContextRowQuery.NameOf).Select(cell =>
            $"pg_typeof({cell})::oid, CASE WHEN (SELECT typcollation <> 0 FROM pg_type WHERE oid = pg_typeof({cell})) "
            + $"THEN to_regcollation(pg_collation_for({cell}))::oid END");
        var rows = $"SELECT * FROM ({sql.Template.ToSql(sql.Parameters, parameters.Add)}) AS cells({ContextRowQuery.NamesOf(cells)})";
        await using var reader = await session.QueryAsync(new Statement(
            $"SELECT {string.Join(", ", described)} FROM (SELECT) AS one LEFT JOIN ({rows} LIMIT 0) AS nothing ON TRUE", parameters));
        await reader.ReadAsync(session.Cancellation);
        return
        [
            .. Enumerable.Range(0, cells).Select(index => new Column(
                FormattableString.Invariant($"_cell{index}"),
                types.Resolve(reader.GetFieldValue<uint>(2 * index)),
                IsNullable: true,
                reader.IsDBNull((2 * index) + 1) ? null : collations.Find(reader.GetFieldValue<uint>((2 * index) + 1)))),
        ];
    }
}
