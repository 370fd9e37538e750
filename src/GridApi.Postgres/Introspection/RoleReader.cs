using GridApi.Core.Errors;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Schema;
using GridApi.Core.Settings;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Introspection;

/// <summary>
/// Reads the catalog for <c>auth.database</c>. The usual readers run once as the connection's role and once as each role that a request
/// may have. The result holds all that any of them may use, and each role's own part of that. So the connection's role needs no grant
/// of its own, as is usual for PostgREST's <c>authenticator</c>.
/// </summary>
internal static class RoleReader
{
    // From version 16 a membership may lack the SET option.
    private const string RolesSql = """
        SELECT name, r.oid IS NOT NULL, session_user::text,
            pg_has_role(session_user, r.oid, CASE WHEN current_setting('server_version_num')::int < 160000 THEN 'MEMBER' ELSE 'SET' END)
        FROM unnest($1::text[]) AS name LEFT JOIN pg_roles r ON r.rolname::text = name
        """;

    // A role's privileges also change with its attributes and with the roles that it inherits from.
    private const string FingerprintSql = """
        SELECT coalesce(md5(string_agg(concat(r.oid, ' ', other.oid, other.rolsuper, other.rolbypassrls),
            ',' ORDER BY r.oid, other.oid)), '')
        FROM pg_roles r JOIN pg_roles other ON other.oid = r.oid OR NOT r.rolsuper AND pg_has_role(r.oid, other.oid, 'USAGE')
        WHERE r.rolname::text = ANY ($1::text[])
        """;

    /// <summary>A text that changes when the roles' memberships or attributes do. It is empty where there are no roles.</summary>
    public static async Task<string> ReadFingerprintAsync(DatabaseRoles? roles, Session session) =>
        roles is { Allowed.Count: > 0 } ? await session.ScalarAsync<string>(WithRoleNames(roles, FingerprintSql)) : "";

    /// <summary>Adds each role's tables and computed fields to what the connection's role sees.</summary>
    public static async Task<Catalog> AddTablesAsync(Catalog connected, ApiSettings settings, DatabaseRoles roles, Session session)
    {
        await RequireUsableAsync(roles, session);
        List<(string? Role, Catalog Catalog)> views = [(null, connected)];
        foreach (var role in roles.Allowed)
        {
            var identity = DatabaseIdentity.OfRole(role);
            views.Add((role, await CatalogReader.ReadAsync(session.Connection, session.SearchPath, identity, session.Cancellation)));
        }

        var union = CatalogUnion.Of([.. views.Select(view => view.Catalog)]);
        var grants = new List<RoleGrants>();
        var expressions = new Dictionary<(Table Table, string Sql), Column>();
        var rejected = new Dictionary<(Table Table, string Sql), SetupException>();
        foreach (var (role, view) in views)
        {
            var probed = await ExpressionReader.AddAsync(union, settings, session, DatabaseIdentity.OfRole(role), rejected);
            var roleExpressions = probed.Expressions;
            roleExpressions.ToList().ForEach(expression => expressions.TryAdd(expression.Key, expression.Value));
            grants.Add(new(role, view.Tables.ToDictionary(table => table.FullName))
            {
                Expressions = roleExpressions.Keys.Select(key => (key.Table.FullName, key.Sql)).ToHashSet(),
            });
        }

        if (rejected.FirstOrDefault(rejection => !expressions.ContainsKey(rejection.Key)).Value is { } refusedToAll)
        {
            throw refusedToAll;
        }

        return union with { Expressions = expressions, Grants = grants };
    }

    /// <summary>Adds what each role may write to the editable grids' tables, and the policies that its events need.</summary>
    public static async Task<Catalog> AddWriteInfoAsync(
        Catalog catalog, ApiSettings settings, Database database, TimeSpan timeout, QueryContext context)
    {
        settings = GridDiscovery.Expand(catalog, settings);
        var editable = settings.Grids!.Where(grid => grid.Editing.IsEditable is true)
            .Select(grid => grid with { Source = TableFinder.Find(catalog, grid) }).ToList();
        var grants = new List<RoleGrants>();
        var all = new List<KeyValuePair<Table, TableWriteInfo>>();
        foreach (var role in catalog.Grants)
        {
            var readable = settings with { Grids = editable.FindAll(grid => role.Tables.ContainsKey(grid.Source!.FullName)) };
            var asRole = context.As(DatabaseIdentity.OfRole(role.Role));
            var roleCatalog = await database.RunAsync(timeout, session => WriteInfoReader.AddAsync(catalog, readable, session), asRole);
            all.AddRange(roleCatalog.WriteInfo);
            grants.Add(role with
            {
                WriteInfo = roleCatalog.WriteInfo.ToDictionary(table => table.Key.FullName, table => table.Value),
                Policies = await database.RunAsync(timeout, session => PolicyReader.ReadAsync(role, session), asRole),
            });
        }

        var union = all.GroupBy(table => table.Key, table => table.Value)
            .ToDictionary(perRole => perRole.Key, perRole => CatalogUnion.Of([.. perRole]));
        return catalog with { WriteInfo = union, Grants = grants };
    }

    private static async Task RequireUsableAsync(DatabaseRoles roles, Session session)
    {
        await using var reader = await session.QueryAsync(WithRoleNames(roles, RolesSql));
        while (await reader.ReadAsync(session.Cancellation))
        {
            var role = reader.GetString(0);
            if (!reader.GetBoolean(1))
            {
                throw new SetupException($"The database role {ErrorText.Quote(role)} does not exist. Create it, or correct its name.");
            }

            if (!reader.GetBoolean(3))
            {
                throw new SetupException(
                    $"The connection may not run as the database role {ErrorText.Quote(role)}. "
                    + $"Run: GRANT {SqlNames.Quote(role)} TO {SqlNames.Quote(reader.GetString(2))}");
            }
        }
    }

    private static Statement WithRoleNames(DatabaseRoles roles, string sql)
    {
        var parameters = new SqlParameters();
        parameters.AddList(roles.Allowed, "text");
        return new(sql, parameters);
    }
}
