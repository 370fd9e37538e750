using GridApi.Tests.Harness;
using Npgsql;

namespace GridApi.Tests.Access;

/// <summary>
/// The roles and functions that a Supabase or PostgREST database has. Roles belong to the cluster, so all tests share them.
/// </summary>
public static class SupabaseRoles
{
    /// <summary>A role whose name would do harm if it were ever read as SQL.</summary>
    public const string Odd = "x\"; reset role; --";

    /// <summary>
    /// Makes the roles that are missing. <c>authenticator</c> logs in, and has no rights but to become one of the others.
    /// </summary>
    public const string Sql = """
        do $$ begin
            create role authenticated;
            create role manager;
            create role service_role bypassrls;
            create role "x""; reset role; --";
            create role authenticator login noinherit password 'secret' in role authenticated, manager, service_role, "x""; reset role; --";
        exception when duplicate_object or unique_violation then null;
        end $$;
        create schema auth;
        grant usage on schema auth to authenticated, manager, service_role;
        create function auth.jwt() returns jsonb language sql stable as
            $$ select nullif(current_setting('request.jwt.claims', true), '')::jsonb $$;
        create function auth.uid() returns text language sql stable as $$ select auth.jwt() ->> 'sub' $$;
        """;

    /// <summary>The setting <c>auth</c>, with that JSON as its <c>database</c>.</summary>
    public static string Auth(string database) => $$""" {{Tokens.Auth.TrimEnd()[..^1]}}, "database": {{database.Replace('\'', '"')}} } """;

    /// <summary>A pool of one connection, so that each request follows the last one on the same backend.</summary>
    public static string Connection(TestDatabase database) => Connection(database.ConnectionString);

    public static string Connection(string superuser) =>
        new NpgsqlConnectionStringBuilder(superuser) { Username = "authenticator", Password = "secret", MaxPoolSize = 1 }.ConnectionString;
}
