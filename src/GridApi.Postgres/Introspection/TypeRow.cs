namespace GridApi.Postgres.Introspection;

/// <summary>The values of <c>pg_type.typtype</c>, and one for arrays.</summary>
internal enum TypeForm { Base = 'b', Composite = 'c', Domain = 'd', Enum = 'e', Range = 'r', Multirange = 'm', Array = 'a' }

/// <summary>One row of <c>pg_type</c>.</summary>
internal sealed record TypeRow(uint Oid, string Schema, string Name, TypeForm Form)
{
    /// <summary>A domain's base, an array's element, a range's bound, a multirange's range, or a composite's fields.</summary>
    public required uint[] Parts { get; init; }

    /// <summary>The modifier that a domain gives its base.</summary>
    public required int Modifier { get; init; }

    public required string[] Labels { get; init; }

    public required char Delimiter { get; init; }

    public required bool IsOnSearchPath { get; init; }

    /// <summary>Whether the role may use its schema, without which no value can be cast to it.</summary>
    public required bool CanBeNamed { get; init; }

    public required bool HasBtreeClass { get; init; }

    public required bool HasHashClass { get; init; }

    public bool IsSpatial => Form == TypeForm.Base && Name is "geometry" or "geography";

    // A type without an operator class borrows that of a type it converts to unchanged, as varchar does from text.
    // An int2vector borrows that of arrays. A class counts only if its operators have the usual names: hstore's is #<#.
    public static Task<List<TypeRow>> ReadAllAsync(CatalogSource source) => source.ReadAsync(
        """
        WITH own_classes AS (
            SELECT o.opcintype AS type, m.amname FROM pg_opclass o JOIN pg_am m ON m.oid = o.opcmethod
            WHERE o.opcdefault AND EXISTS (
                SELECT FROM pg_amop a JOIN pg_operator p ON p.oid = a.amopopr
                WHERE a.amopfamily = o.opcfamily AND a.amopstrategy = 1 AND p.oprname IN ('<', '='))),
        classes AS (
            SELECT type, amname FROM own_classes
            UNION SELECT 'int2vector'::regtype::oid, 'btree'
            UNION SELECT k.castsource, o.amname FROM pg_cast k JOIN own_classes o ON o.type = k.casttarget
                  WHERE k.castmethod = 'b' AND k.castcontext = 'i')
        SELECT t.oid, n.nspname, t.typname, CASE WHEN element.oid IS NULL THEN t.typtype::text ELSE 'a' END,
               CASE WHEN element.oid IS NOT NULL THEN ARRAY[element.oid]
                    WHEN t.typtype = 'd' THEN ARRAY[t.typbasetype]
                    WHEN t.typtype = 'r' THEN ARRAY(SELECT rngsubtype FROM pg_range WHERE rngtypid = t.oid)
                    WHEN t.typtype = 'm' THEN ARRAY(SELECT rngtypid FROM pg_range WHERE rngmultitypid = t.oid)
                    WHEN t.typtype = 'c'
                    THEN ARRAY(SELECT atttypid FROM pg_attribute WHERE attrelid = t.typrelid AND attnum > 0 AND NOT attisdropped)
                    ELSE ARRAY[]::oid[] END,
               t.typtypmod,
               CASE WHEN t.typtype = 'e' THEN ARRAY(SELECT enumlabel::text FROM pg_enum WHERE enumtypid = t.oid ORDER BY enumsortorder)
                    ELSE ARRAY[]::text[] END,
               t.typdelim::text, n.nspname = ANY (current_schemas(true)), has_schema_privilege(n.oid, 'USAGE') IS TRUE,
               t.oid IN (SELECT type FROM classes WHERE amname = 'btree'), t.oid IN (SELECT type FROM classes WHERE amname = 'hash')
        FROM pg_type t
        JOIN pg_namespace n ON n.oid = t.typnamespace
        LEFT JOIN pg_type element ON element.oid = t.typelem AND element.typarray = t.oid
        """,
        row => new TypeRow(row.GetFieldValue<uint>(0), row.GetString(1), row.GetString(2), (TypeForm)row.GetString(3)[0])
        {
            Parts = row.GetFieldValue<uint[]>(4),
            Modifier = row.GetInt32(5),
            Labels = row.GetFieldValue<string[]>(6),
            Delimiter = row.GetString(7)[0],
            IsOnSearchPath = row.GetBoolean(8),
            CanBeNamed = row.GetBoolean(9),
            HasBtreeClass = row.GetBoolean(10),
            HasHashClass = row.GetBoolean(11),
        });
}
