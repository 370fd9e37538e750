using GridApi.Core.Schema;
using GridApi.Core.Settings;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Introspection;

/// <summary>Finds the tables whose row-level security does not hold for a role that requests run as.</summary>
internal static class BypassReader
{
    // The second half finds views, which read their tables as their owner unless they are security_invoker. It matters only where
    // callers are handed to the database ($2). With no roles in $1, the connection's own is checked.
    private const string Sql = """
        WITH bypassed AS (
            SELECT t.oid AS tab, r.oid AS role, r.rolname FROM pg_class t, pg_roles r
            WHERE t.relrowsecurity
                AND (r.rolsuper OR r.rolbypassrls OR NOT t.relforcerowsecurity AND pg_has_role(r.oid, t.relowner, 'USAGE'))),
        found (oid, rolname) AS (
            SELECT tab, rolname::text FROM bypassed
            WHERE rolname::text = ANY (coalesce(nullif($1::text[], '{}'), ARRAY[current_user::text]))
                AND has_any_column_privilege(role, tab, 'SELECT')
            UNION
            SELECT v.oid, NULL FROM pg_class v
            JOIN pg_rewrite w ON w.ev_class = v.oid
            JOIN pg_depend d ON d.classid = 'pg_rewrite'::regclass AND d.objid = w.oid AND d.refclassid = 'pg_class'::regclass
            JOIN bypassed ON tab = d.refobjid AND role = v.relowner
            WHERE $2::bool AND v.relkind IN ('v', 'm') AND NOT EXISTS (
                SELECT FROM pg_options_to_table(v.reloptions) WHERE CASE option_name WHEN 'security_invoker' THEN option_value::bool END))
        SELECT n.nspname::text, c.relname::text, found.rolname
        FROM found JOIN pg_class c USING (oid) JOIN pg_namespace n ON n.oid = c.relnamespace
        ORDER BY 3, 1, 2
        """;

    public static async Task<List<PolicyBypass>> ReadAsync(DatabaseRoles? roles, Session session)
    {
        var parameters = new SqlParameters();
        parameters.AddList(roles?.Allowed ?? [], "text");
        parameters.Add(roles is null ? "false" : "true", "bool");

        await using var reader = await session.QueryAsync(new Statement(Sql, parameters));
        var bypasses = new List<PolicyBypass>();
        while (await reader.ReadAsync(session.Cancellation))
        {
            bypasses.Add(new((reader.GetString(0), reader.GetString(1)), reader.IsDBNull(2) ? null : reader.GetString(2)));
        }

        return bypasses;
    }
}
