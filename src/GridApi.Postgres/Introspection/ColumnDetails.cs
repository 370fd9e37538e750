using System.Text.RegularExpressions;
using GridApi.Core.Schema;

namespace GridApi.Postgres.Introspection;

/// <summary>What a database says about its columns besides their types: comments, checks and text search configurations.</summary>
internal sealed partial class ColumnDetails
{
    // A varchar's modifier counts its length header too.
    private const int LengthHeaderBytes = 4;

    // Printing an expression waits for its table's lock, so that of a table under a migration is left out, as null.
    // The arguments of tsvector_update_trigger are the vector's column, the configuration and the texts, each ended by a zero byte.
    private const string Sql = """
        WITH busy AS (
            SELECT relation FROM pg_locks
            WHERE mode = 'AccessExclusiveLock' AND locktype = 'relation'
                AND database = (SELECT oid FROM pg_database WHERE datname = current_database())),
        expressions (owner, number, kind, tree) AS (
            SELECT conrelid, conkey[1], 'Check', conbin FROM pg_constraint
            WHERE contype = 'c' AND convalidated AND NOT connoinherit AND cardinality(conkey) = 1
            UNION ALL
            SELECT d.adrelid, d.adnum, 'Generation', d.adbin
            FROM pg_attrdef d JOIN pg_attribute a ON a.attrelid = d.adrelid AND a.attnum = d.adnum
            WHERE a.attgenerated <> '' AND a.atttypid = 'tsvector'::regtype
            UNION ALL
            SELECT indrelid, 0::int2, 'Index', indexprs FROM pg_index
            WHERE indisvalid AND indpred IS NULL AND indexprs IS NOT NULL
                AND indclass::oid[] && ARRAY(SELECT oid FROM pg_opclass WHERE opcintype = 'tsvector'::regtype))
        SELECT owner, number, kind, CASE WHEN owner NOT IN (TABLE busy) THEN coalesce(pg_get_expr(tree, owner), '') END FROM expressions
        UNION ALL
        SELECT a.attrelid, a.attnum, 'Check', pg_get_expr(k.conbin, 0)
        FROM pg_constraint k JOIN pg_attribute a ON a.atttypid = k.contypid WHERE k.contype = 'c' AND k.convalidated AND k.contypid <> 0
        UNION ALL
        SELECT objoid, objsubid::int2, 'Comment', description FROM pg_description WHERE classoid = 'pg_class'::regclass
        UNION ALL
        SELECT a.attrelid, a.attnum, 'Trigger', split_part(encode(t.tgargs, 'escape'), E'\\000', 2)
        FROM pg_trigger t
        JOIN pg_attribute a ON a.attrelid = t.tgrelid AND a.attname = split_part(encode(t.tgargs, 'escape'), E'\\000', 1)
        WHERE t.tgfoid = 'pg_catalog.tsvector_update_trigger'::regproc
        ORDER BY 4
        """;

    private readonly ILookup<(ColumnId Column, Kind Kind), string> texts;

    private ColumnDetails(List<(ColumnId Column, Kind Kind, string? Text)> rows)
    {
        texts = rows.Where(row => row.Text is not null).ToLookup(row => (row.Column, row.Kind), row => row.Text!);
        AreComplete = rows.TrueForAll(row => row.Text is not null);
    }

    private enum Kind { Comment, Check, Generation, Index, Trigger }

    /// <summary>False if a locked table's expressions were left out.</summary>
    public bool AreComplete { get; }

    public static async Task<ColumnDetails> ReadAsync(CatalogSource source) => new(await source.ReadAsync(Sql, row => (
        new ColumnId(row.GetFieldValue<uint>(0), row.GetInt16(1)),
        Enum.Parse<Kind>(row.GetString(2)),
        row.IsDBNull(3) ? null : row.GetString(3))));

    public string? CommentOn(uint table) => texts[(new(table, 0), Kind.Comment)].FirstOrDefault();

    public Column AddTo(Column column, ColumnId id)
    {
        var checks = texts[(id, Kind.Check)];
        var isText = column.Type.Kind is FieldType.Text;
        var lists = checks.Select(CheckParser.Choices).Where(list => list.Count > 0).ToList();
        var takesChoices = lists.Count > 0 && (isText || column.Type.Kind is FieldType.Integer);
        return column with
        {
            Comment = texts[(id, Kind.Comment)].FirstOrDefault(),
            Choices = takesChoices ? lists[0].FindAll(value => lists.TrueForAll(list => list.Contains(value))) : column.Choices,
            MaxLength = isText ? checks.Select(CheckParser.MaxLength).Append(DeclaredLength(column.Type)).Min() : null,
            TextSearch = isText ? IndexedSearch(column, id.Table) : VectorSearch(id),
        };
    }

    private static int? DeclaredLength(DataType type) =>
        (type.Is("varchar") || type.Is("bpchar")) && type.Modifier > LengthHeaderBytes ? type.Modifier - LengthHeaderBytes : null;

    private static string Unescape(Group quoted, string quote) => quoted.Value.Replace(quote + quote, quote, StringComparison.Ordinal);

    private TextSearch? VectorSearch(ColumnId id)
    {
        var generated = texts[(id, Kind.Generation)].Select(sql => Config().Match(sql)).Where(match => match.Success);
        var config = generated.Select(match => Unescape(match.Groups["config"], "'")).Concat(texts[(id, Kind.Trigger)]).FirstOrDefault();
        return config is null ? null : new(config);
    }

    private TextSearch? IndexedSearch(Column column, uint table) => texts[(new(table, 0), Kind.Index)]
        .SelectMany(sql => IndexedColumn().Matches(sql))
        .Where(match => Unescape(match.Groups["column"], "\"") == column.Name)
        .Select(match => new TextSearch(Unescape(match.Groups["config"], "'")) { ReadsNullAsEmpty = match.Groups["coalesce"].Success })
        .FirstOrDefault();

    [GeneratedRegex("'(?<config>(?:[^']|'')+)'::regconfig")]
    private static partial Regex Config();

    [GeneratedRegex("""
        to_tsvector\('(?<config>(?:[^']|'')+)'::regconfig,\ \(?(?<coalesce>COALESCE\(\(?)?
        (?:"(?<column>(?:[^"]|"")+)"|(?<column>[a-z_][a-z0-9_]*))(?:\)::text)?
        (?(coalesce),\ ''::[a-z\ ]+\)(?:\)::text)?)\)
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex IndexedColumn();
}
