using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Postgres.Cells;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Translation;

/// <summary>Writes a row's <c>_version</c>, over its table, or over a source of it that may show more fields.</summary>
internal static class VersionSql
{
    /// <summary>
    /// The transaction that last wrote the row. A view has none, so it gets a digest of its visible columns, in their binary form,
    /// which no setting of a session changes. So does a query, with its concurrency tokens.
    /// </summary>
    public static string Of(Grid grid, string? alias = null)
    {
        if (grid.Table.HasRowAddress)
        {
            return alias is null ? "xmin::text" : RowSource.Cell(alias, grid.Editing!.Version);
        }

        var cells = grid.Fields.Where(field => field.Column is not null).Select(field =>
        {
            var cell = alias is null ? SqlNames.Quote(field.Column!) : RowSource.Cell(alias, field);
            return field.Type.Kind is FieldType.Geometry ? cell : CellFormats.For(field.Type).Select(cell);
        });
        var prefix = alias is null ? "" : $"{alias}.";
        var tokens = grid.Table.Query?.ConcurrencyTokens.Select(token => prefix + SqlNames.Quote(token)) ?? [];
        cells = cells.Concat(tokens);
        return $"left(encode(sha256(record_send(ROW({string.Join(", ", cells)}))), 'hex'), 16)";
    }
}
