using System.Text.RegularExpressions;
using GridApi.Core.Schema;

namespace GridApi.Postgres.Introspection;

/// <summary>The database's collations.</summary>
internal sealed partial class CollationSet
{
    private const uint DefaultOid = 100;

    // The column that names a locale differs between versions, so it is picked from the row as JSON.
    // to_regcollation finds only what the database's encoding allows.
    private const string Sql = """
        SELECT c.oid, n.nspname, c.collname, c.collisdeterministic,
               CASE WHEN c.collprovider = 'd'
                    THEN (SELECT coalesce(j ->> 'datlocale', j ->> 'daticulocale', j ->> 'datctype')
                          FROM pg_database d, to_jsonb(d) j WHERE d.datname = current_database())
                    ELSE (SELECT coalesce(j ->> 'colllocale', j ->> 'colliculocale', j ->> 'collctype') FROM to_jsonb(c) j) END,
               CASE WHEN has_schema_privilege(n.oid, 'USAGE')
                    THEN to_regcollation(format('%I.%I', n.nspname, c.collname))::oid IS NOT DISTINCT FROM c.oid ELSE false END
        FROM pg_collation c JOIN pg_namespace n ON n.oid = c.collnamespace
        ORDER BY n.nspname, c.collname
        """;

    private readonly Dictionary<uint, Collation> byOid;

    private CollationSet(List<Row> rows)
    {
        byOid = rows.ToDictionary(row => row.Oid, row => row.Collation);
        Usable = [.. rows.Where(row => row.IsUsable).Select(row => row.Collation)];
    }

    public IReadOnlyList<Collation> Usable { get; }

    public Collation Default => byOid[DefaultOid];

    public static async Task<CollationSet> ReadAsync(CatalogSource source) => new(await source.ReadAsync(Sql, row =>
    {
        var isDeterministic = row.GetBoolean(3);
        var foldsCase = isDeterministic && !row.IsDBNull(4) && !LocaleWithOwnCases().IsMatch(row.GetString(4));
        var collation = new Collation(row.GetString(1), row.GetString(2), isDeterministic, foldsCase);
        return new Row(row.GetFieldValue<uint>(0), collation, row.GetBoolean(5));
    }));

    public Collation? Find(uint oid) => byOid.GetValueOrDefault(oid);

    [GeneratedRegex(
        "^(c|posix)$|^(tr|az|lt|turkish|azeri|azerbaijani|lithuanian)($|[^a-z])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LocaleWithOwnCases();

    private sealed record Row(uint Oid, Collation Collation, bool IsUsable);
}
