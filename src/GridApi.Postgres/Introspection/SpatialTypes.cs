using GridApi.Core.Schema;

namespace GridApi.Postgres.Introspection;

/// <summary>Reads what a PostGIS type modifier declares: it holds the shape in bits 2 to 7, and the SRID in the twenty above.</summary>
internal sealed class SpatialTypes(Dictionary<int, string> projections)
{
    private const int SridShift = 8;
    private const int SridMask = 0xFFFFF;
    private const int ShapeShift = 2;
    private const int ShapeMask = 0x3F;
    private const int PointShape = 1;

    private const string TableSql = """
        SELECT format('%I.%I', n.nspname, c.relname)
        FROM pg_extension e
        JOIN pg_namespace n ON n.oid = e.extnamespace
        JOIN pg_class c ON c.relnamespace = n.oid AND c.relname = 'spatial_ref_sys'
        WHERE e.extname = 'postgis' AND has_schema_privilege(n.oid, 'USAGE') AND has_table_privilege(c.oid, 'SELECT')
        """;

    public static async Task<SpatialTypes> ReadAsync(CatalogSource source)
    {
        if (await source.ReadAsync(TableSql, row => row.GetString(0)) is not [var table])
            return new([]);

        // All reference systems are read, since a filter's area may name one that no column declares.
        var sql = $"SELECT srid, proj4text::text FROM {table} WHERE proj4text <> ''";
        return new((await source.ReadAsync(sql, row => (row.GetInt32(0), row.GetString(1)))).ToDictionary());
    }

    public SpatialType Describe(bool isGeography, int modifier)
    {
        var declared = Math.Max(modifier, 0);
        var srid = (declared >> SridShift) & SridMask;
        var isPoint = ((declared >> ShapeShift) & ShapeMask) == PointShape;
        // A column declared with SRID 0 takes any.
        return new(isGeography, srid == 0 ? null : srid, isPoint, projections.GetValueOrDefault(srid)) { KnownSystems = projections };
    }
}
