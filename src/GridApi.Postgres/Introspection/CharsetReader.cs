using System.Collections.Concurrent;
using System.Text;
using GridApi.Core.Schema;

namespace GridApi.Postgres.Introspection;

/// <summary>
/// Finds the characters of the database's encoding. PostgreSQL has no list of them and no conversion that cannot fail, so each byte
/// sequence that an ISO, Windows or EUC encoding may use is tried in a block that catches the error.
/// </summary>
internal static class CharsetReader
{
    private const string EncodingSql = """
        SELECT getdatabaseencoding()::text,
               EXISTS (SELECT FROM pg_language WHERE lanname = 'plpgsql' AND has_language_privilege(oid, 'USAGE'))
        """;

    // EUC has characters of two bytes, of three after 8F, and of four after 8E and a plane.
    private const string ProbeSql = """
        DO $$
        DECLARE
          longest int := pg_encoding_max_length(pg_char_to_encoding(getdatabaseencoding()));
          code text;
          held text[] := '{}';
        BEGIN
          FOR code IN
            SELECT to_hex(byte) FROM generate_series(128, 255) byte WHERE longest = 1
            UNION ALL
            SELECT prefix || to_hex(lead) || to_hex(trail)
            FROM unnest('{"",8f,8ea1,8ea2,8ea3,8ea4,8ea5,8ea6,8ea7}'::text[]) prefix,
                 generate_series(142, 254) lead, generate_series(161, 254) trail
            WHERE length(prefix) / 2 + 2 <= longest
          LOOP
            BEGIN
              held := held || encode(convert(decode(code, 'hex'), getdatabaseencoding(), 'UTF8'), 'hex');
            EXCEPTION WHEN data_exception THEN
              NULL;
            END;
          END LOOP;
          PERFORM set_config('gridapi.repertoire', array_to_string(held, ''), true);
        END $$
        """;

    private const string ResultSql = "SELECT decode(current_setting('gridapi.repertoire'), 'hex')";

    private static readonly ConcurrentDictionary<string, DatabaseCharset> ByEncoding = new();

    // SQL_ASCII is read as UTF-8. Folding each of these letters costs a pass over the text, so only the Latin ones are listed.
    private static readonly DatabaseCharset SqlAscii = new(
        Enumerable.Range('À', 'ž' - 'À' + 1).Select(code => new Rune(code)).ToHashSet(), false);

    /// <summary>Reads the character set of an encoding other than UTF-8. It needs an open transaction.</summary>
    public static async Task<DatabaseCharset> ReadAsync(CatalogSource source)
    {
        var (encoding, canProbe) = (await source.ReadAsync(EncodingSql, row => (row.GetString(0), row.GetBoolean(1))))[0];
        return encoding switch
        {
            "SQL_ASCII" => SqlAscii,
            _ when ByEncoding.TryGetValue(encoding, out var known) => known,
            _ when canProbe => ByEncoding[encoding] = await ProbeAsync(source),
            _ => new(new HashSet<Rune>(), IsComplete: false),
        };
    }

    private static async Task<DatabaseCharset> ProbeAsync(CatalogSource source)
    {
        await source.ReadAsync(ProbeSql, _ => 0);
        var characters = await source.ReadAsync(ResultSql, row => Encoding.UTF8.GetString(row.GetFieldValue<byte[]>(0)));
        return new(characters[0].EnumerateRunes().ToHashSet(), IsComplete: true);
    }
}
