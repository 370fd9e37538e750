using System.Text.Json.Nodes;

namespace GridApi.Tests.Access;

/// <summary>
/// A kind of policy, and a world without policies that holds only what its caller may see. The two must answer alike.
/// </summary>
/// <param name="Policy">A JSON merge patch that adds it to the grids.</param>
/// <param name="Token">The caller's.</param>
public sealed record PolicyCase(string Policy, string? Token)
{
    public const string Sql = """
        create table teams (id int primary key, tenant int, name text);
        insert into teams values (1, 1, 'red'), (2, 2, 'blue');
        create table docs (id int primary key, tenant int, title text, secret text, team_id int, parent_id int);
        insert into docs values
            (1, 1, 'one', 'zeta', 1, null), (2, 1, 'two', 'beta', 2, 3), (3, 2, 'three', 'alpha', 1, 1), (4, 2, 'four', 'gamma', 2, null),
            (5, 1, 'five', 'delta', 1, 1);
        alter table docs add place geometry(Point, 4326);
        update docs set place = ST_Point(id * 10, tenant * 10);
        """;

    // 'raw_docs' is how someone else writes to the table while a caller listens.
    private const string Grids = """
        { 'docs': {
            'editable': true, 'tree': { 'parent': 'parent_id' },
            'defaultSort': [{ 'field': 'secret' }], 'filters': { 'secrets': { 'field': 'secret', 'op': 'in' } },
            'relations': { 'team': { 'grid': 'teams', 'on': { 'team_id': 'id' } } },
            'fields': { 'team_name': { 'path': 'team.name' }, 'loud': { 'sql': 'upper(title)' } } },
          'teams': {
            'relations': { 'docs': { 'grid': 'docs', 'on': { 'id': 'team_id' }, 'many': true } },
            'fields': {
              'size': { 'rollup': { 'relation': 'docs', 'fn': 'count' } },
              'least': { 'rollup': { 'relation': 'docs', 'fn': 'min', 'field': 'secret' } } } },
          'raw_docs': { 'table': 'docs', 'editable': true } }
        """;

    private const string NoSecret = "{'docs': {'defaultSort': null, 'filters': null}, 'teams': {'fields': {'least': null}}}";
    private const string OwnDocs = "{'docs': {'rowFilter': " + Tenants.ByTenant + "}}";

    private const string Grants = SupabaseRoles.Sql + "grant all on docs, teams to authenticated, service_role;";

    private const string OwnDocsInDatabase = Grants + """
        alter table docs enable row level security;
        create policy own on docs using (tenant = (auth.jwt() ->> 'tenant')::int);
        """;

    private static readonly string Member = Tokens.For("{'tenant': 1, 'roles': ['staff'], 'db': 'authenticated'}");
    private static readonly string Neighbour = Tokens.For("{'sub': 'bob', 'tenant': 2, 'db': 'authenticated'}");

    public static IReadOnlyDictionary<string, PolicyCase> All { get; } = new Dictionary<string, PolicyCase>
    {
        ["no token"] = new("{}", null) { Refusal = probe => probe.NeedsToken ? 401 : null },
        ["bad token"] = new("{}", Tokens.For("{}", Tokens.Key + "!")) { Refusal = probe => probe.NeedsToken ? 401 : null },
        ["grid read role"] = new("{'docs': {'roles': {'read': ['admin']}}}", Member)
        {
            Likeness = "{'docs': null, 'teams': {'relations': null, 'fields': null}}",
            Refusal = probe => probe.Grid == "docs" ? 403 : null,
        },
        ["grid write role"] = new("{'docs': {'roles': {'read': ['staff', 'admin'], 'write': ['admin']}}}", Member)
        {
            Likeness = "{'docs': {'editable': false}}",
            Refusal = probe => probe.Writes is null ? null : 403,
        },
        ["field read role"] = new("{'docs': {'fields': {'secret': {'roles': {'read': ['admin']}}}}}", Member)
        {
            Likeness = NoSecret,
            LikenessSql = "alter table docs drop secret",
        },
        ["field write role"] = new("{'docs': {'fields': {'secret': {'roles': {'write': ['admin']}}}}}", Member)
        {
            Likeness = "{'docs': {'fields': {'secret': {'editable': false}}}}",
            Refusal = probe => probe.Writes is Written.Secret ? 403 : null,
        },
        ["hidden"] = new(NoSecret.Replace("'filters': null", "'filters': null, 'fields': {'secret': {'hidden': true}}"), Member)
        {
            Likeness = NoSecret,
            LikenessSql = "alter table docs drop secret",
        },
        ["rowFilter"] = new(OwnDocs, Member)
        {
            LikenessSql = "delete from docs where tenant <> 1",
            Refusal = probe => probe.Writes is Written.OtherTenant ? 403 : null,
        },
        ["rowFilter through a relation"] = new(OwnDocs.Replace("'field': 'tenant'", "'field': 'team.tenant'"), Member)
        {
            LikenessSql = "delete from docs where team_id <> 1",
            Refusal = probe => probe is { Inserts: true } ? 403 : null,
            HearsOthersWithoutKeys = true,
        },
        ["missing claim"] = new(OwnDocs, Tokens.For("{}"))
        {
            LikenessSql = "delete from docs",
            Refusal = probe => probe.Writes is null || probe.IsBulk ? null : probe.Inserts ? 403 : 404,
        },
        ["related grid's rowFilter"] = new("{'teams': {'rowFilter': " + Tenants.ByTenant + "}}", Member)
        {
            LikenessSql = "delete from teams where tenant <> 1",
        },
        ["related grid's read role"] = new("{'teams': {'roles': {'read': ['admin']}}}", Member)
        {
            Likeness = "{'teams': null, 'docs': {'relations': null, 'fields': {'team_name': null}}}",
            Refusal = probe => probe.Grid == "teams" ? 403 : null,
        },
        ["related field's read role"] = new("{'teams': {'fields': {'name': {'roles': {'read': ['admin']}}}}}", Member)
        {
            Likeness = "{'docs': {'fields': {'team_name': null}}}",
            LikenessSql = "alter table teams drop name",
        },
        ["row-level security"] = new("{}", Member)
        {
            DatabaseSql = OwnDocsInDatabase,
            LikenessSql = "delete from docs where tenant <> 1",
            Refusal = probe => probe.Writes is Written.OtherTenant ? 403 : null,
            Interleaved = new("{}", Neighbour)
            {
                LikenessSql = "delete from docs where tenant <> 2",
                Refusal = probe => probe is { Inserts: true, Writes: not Written.OtherTenant } ? 403 : null,
            },
        },
        ["row-level security beside a rowFilter"] = new("{'teams': {'rowFilter': " + Tenants.ByTenant + "}}", Member)
        {
            DatabaseSql = OwnDocsInDatabase,
            LikenessSql = "delete from docs where tenant <> 1; delete from teams where tenant <> 1",
            Refusal = probe => probe.Writes is Written.OtherTenant ? 403 : null,
        },
        ["no database role"] = new("{}", Tokens.For("{'tenant': 1, 'db': 'postgres'}"))
        {
            DatabaseSql = Grants,
            Refusal = probe => probe.NeedsToken ? 403 : null,
        },
        ["table grant"] = new("{}", Member)
        {
            DatabaseSql = Grants + "revoke all on teams from authenticated",
            Likeness = "{'teams': null, 'docs': {'relations': null, 'fields': {'team_name': null}}}",
            Refusal = probe => probe.Grid == "teams" ? 403 : null,
        },
        ["column grant"] = new("{}", Member)
        {
            DatabaseSql = Grants + "revoke select on docs from authenticated;"
                + "grant select (id, tenant, title, team_id, parent_id, place) on docs to authenticated",
            Likeness = NoSecret,
            LikenessSql = "alter table docs drop secret",
        },
        ["write grant"] = new("{}", Member)
        {
            DatabaseSql = Grants + "revoke insert, update, delete on docs from authenticated",
            Likeness = "{'docs': {'editable': false}}",
            Refusal = probe => probe.Writes is null ? null : 403,
        },
    };

    /// <summary>The grants and policies, for a kind that PostgreSQL enforces under <c>auth.database</c>.</summary>
    public string? DatabaseSql { get; init; }

    /// <summary>A second caller of the same server, who sends each probe right after the first. Its own policy is not read.</summary>
    public PolicyCase? Interleaved { get; init; }

    /// <summary>A patch that makes the other world's grids.</summary>
    public string Likeness { get; init; } = "{}";

    public string LikenessSql { get; init; } = "";

    /// <summary>The status of a request that the policy refuses outright; null where the other world's reply is expected.</summary>
    public Func<Probe, int?> Refusal { get; init; } = _ => null;

    /// <summary>Whether events cannot tell whose a changed row was, so that they say only that something has changed.</summary>
    public bool HearsOthersWithoutKeys { get; init; }

    public static string Settings(string patch) =>
        $$"""{ "grids": {{Merge(Parse(Grids), Parse(patch))}}, "store": { "schema": "gridapi" }, {{Tokens.Auth}} }""";

    /// <summary>The settings for a connection that has no rights of its own. The saved filters then need another.</summary>
    public static string DatabaseSettings(string patch, string storeConnection) => $$"""
        { "grids": {{Merge(Parse(Grids), Parse(patch))}}, "store": { "connection": {{JsonValue.Create(storeConnection).ToJsonString()}} },
          {{SupabaseRoles.Auth("{'roleClaim': 'db', 'roles': ['authenticated', 'service_role']}")}} }
        """;

    private static JsonObject Parse(string json) => JsonNode.Parse(json.Replace('\'', '"'))!.AsObject();

    private static JsonObject Merge(JsonObject target, JsonObject patch)
    {
        foreach (var (name, value) in patch)
        {
            if (value is null)
                target.Remove(name);
            else if (value is JsonObject inner && target[name] is JsonObject present)
                Merge(present, inner);
            else
                target[name] = value.DeepClone();
        }

        return target;
    }
}
