using GridApi.Core.Schema;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using Npgsql;

namespace GridApi.Postgres.Introspection;

/// <summary>
/// Reads the policies that let the session's role select rows, and combines them as PostgreSQL does: one permissive policy must hold, and
/// all restrictive ones. A table is left out unless its policies read only the row's own cells.
/// </summary>
internal static class PolicyReader
{
    // The expression's stored form shows what pg_depend does not: a table in a subquery (relid), and the whole row (varattno 0).
    private const string Sql = """
        WITH applied AS (
            SELECT p.oid, polrelid, polpermissive, '(' || pg_get_expr(polqual, polrelid) || ')' AS test,
                polqual::text ~ ':relid [1-9]|:varattno (0|-)' AS reads_more
            FROM pg_policy p
            WHERE polcmd IN ('r', '*') AND polqual IS NOT NULL AND row_security_active(polrelid)
                AND EXISTS (SELECT FROM unnest(polroles) r WHERE CASE r WHEN 0 THEN TRUE ELSE pg_has_role(r, 'USAGE') END))
        SELECT n.nspname::text, c.relname::text,
            concat('(', coalesce(string_agg(test, ' OR ') FILTER (WHERE polpermissive), 'FALSE'), ')',
                string_agg(' AND ' || test, '') FILTER (WHERE NOT polpermissive)),
            ARRAY(
                SELECT DISTINCT a.attname::text FROM applied own
                JOIN pg_depend d ON d.classid = 'pg_policy'::regclass AND d.objid = own.oid AND d.refclassid = 'pg_class'::regclass
                JOIN pg_attribute a ON a.attrelid = d.refobjid AND a.attnum = d.refobjsubid
                WHERE own.polrelid = c.oid AND a.attrelid = c.oid)
        FROM applied JOIN pg_class c ON c.oid = polrelid JOIN pg_namespace n ON n.oid = c.relnamespace
        GROUP BY c.oid, n.nspname HAVING NOT bool_or(reads_more)
        """;

    public static async Task<Dictionary<(string Schema, string Name), SelectPolicy>> ReadAsync(RoleGrants grants, Session session)
    {
        var found = new Dictionary<(string Schema, string Name), SelectPolicy>();
        await using (var reader = await session.QueryAsync(new Statement(Sql)))
        {
            while (await reader.ReadAsync(session.Cancellation))
            {
                found[(reader.GetString(0), reader.GetString(1))] = new(reader.GetString(2), reader.GetFieldValue<string[]>(3));
            }
        }

        foreach (var (name, policy) in found.ToList())
        {
            // A function that is given the key may look the row up, and would not find one that has been deleted.
            var table = grants.Tables.GetValueOrDefault(name);
            if (table is null || table.PrimaryKey.Intersect(policy.Columns).Any() || !await CanEvaluateAsync(table, policy, session))
            {
                found.Remove(name);
            }
        }

        return found;
    }

    // A policy may use a schema or a column that the role itself may not name.
    private static async Task<bool> CanEvaluateAsync(Table table, SelectPolicy policy, Session session)
    {
        try
        {
            await session.ExecuteAsync(Statement.Command($"SELECT FROM {SqlNames.Of(table)} WHERE {policy.Sql} LIMIT 0"));
            return true;
        }
        catch (PostgresException error) when (!FailureClassifier.IsOutage(error))
        {
            return false;
        }
    }
}
