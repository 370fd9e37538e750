using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using GridApi.Core.Settings;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Access;

/// <summary>The settings that the manual gives for each identity provider, against tokens of that provider's shape.</summary>
public sealed class ProviderTests(ProviderTests.Notes notes) : IClassFixture<ProviderTests.Notes>
{
    private const string Contoso = "11111111-2222-3333-4444-555555555555";
    private const string Stranger = "99999999-2222-3333-4444-555555555555";
    private const string EntraIssuer = "https://login.microsoftonline.com/{tenantid}/v2.0";
    private const string EntraApp = "'aud': '6e74172b-be56-4843-9ff4-e66a39bb12e3', 'oid': 'ann', 'sub': 'pairwise', 'roles': ['staff']";

    private const string StaffGrid = """{"notes": {"roles": {"read": ["staff"]}}}""";

    [Theory]
    [InlineData("Keycloak", "'aud': ['grids', 'account'], 'azp': 'web', 'realm_access': {'roles': ['offline_access', 'staff']}")]
    [InlineData(
        "Keycloak", "'realm_access': {'roles': []}, 'resource_access': {'grids': {'roles': ['staff']}, 'account': {'roles': ['x']}}")]
    [InlineData("Auth0", "'aud': ['https://api.shop.example', 'https://shop.eu.auth0.com/userinfo'], 'permissions': ['staff']")]
    [InlineData("Auth0", "'aud': 'https://api.shop.example', 'sub': 'auth0|65f1', 'https://shop.example/roles': ['staff']")]
    [InlineData(
        "Amazon Cognito", "'aud': null, 'client_id': '3n4b5urk1ft4fl3mg5e62d9ado', 'token_use': 'access', 'cognito:groups': ['staff']")]
    [InlineData("Supabase", "'aud': 'authenticated', 'role': 'authenticated', 'app_metadata': {'provider': 'email', 'roles': ['staff']}")]
    [InlineData("ASP.NET Core", "'http://schemas.microsoft.com/ws/2008/06/identity/claims/role': 'staff'")]
    public async Task Roles_are_read_where_the_provider_puts_them(string name, string claims)
    {
        await using var provider = await OpenIdProvider.StartAsync("tests");
        await using var server = await ServeAsync(name, provider);
        Task<Reply> QueryAsync(string its) => server.WithToken(provider.Sign($"{{{its}}}")).QueryAsync("notes");

        Assert.Equal([1, 2], (await QueryAsync(claims)).Ids);
        (await QueryAsync(claims.Replace("staff", "guest") + ", 'roles': 'staff', 'user_metadata': {'roles': ['staff']}"))
            .AssertProblem(403, "forbidden");
    }

    [Theory]
    [InlineData("'aud': null, 'client_id': 'another'")]
    [InlineData("'aud': '3n4b5urk1ft4fl3mg5e62d9ado'")]
    public async Task An_audience_claim_must_name_this_server(string claims)
    {
        await using var provider = await OpenIdProvider.StartAsync("tests");
        await using var server = await ServeAsync("Amazon Cognito", provider);

        (await server.WithToken(provider.Sign($"{{{claims}, 'cognito:groups': ['staff']}}")).QueryAsync("notes"))
            .AssertProblem(401, "unauthenticated", null, "audience");
    }

    [Fact]
    public async Task Entra_tokens_pass_for_the_listed_tenants_alone()
    {
        await using var provider = await OpenIdProvider.StartAsync(EntraIssuer);
        await using var server = await ServeAsync("Microsoft Entra ID", provider);
        Task<Reply> QueryAsync(string issuer, string tenant) => server
            .WithToken(provider.Sign($"{{{EntraApp}, 'iss': '{EntraIssuer.Replace("{tenantid}", issuer)}', 'tid': {tenant}}}"))
            .QueryAsync("notes");

        Assert.Equal([1, 2], (await QueryAsync(Contoso, $"'{Contoso}'")).Ids);
        foreach (var (issuer, tenant) in new[] { (Stranger, $"'{Stranger}'"), (Stranger, $"'{Contoso}'"), ("{tenantid}", "null") })
            (await QueryAsync(issuer, tenant)).AssertProblem(401, "unauthenticated", null, "issuer");
    }

    [Fact]
    public async Task An_authority_that_is_down_is_logged_and_the_token_is_not_blamed()
    {
        using var log = new WarningLog();
        await using var provider = await OpenIdProvider.StartAsync("tests");
        provider.IsDown = true;
        await using var server = await TestServer.StartAsync(
            notes.Database,
            $$$"""{"auth": {"authority": "{{{provider.Url}}}/realm", "issuer": "other", "audience": "grids"}}""", log.AddTo);
        var caller = server.WithToken(provider.Sign("{}"));

        (await caller.QueryAsync("notes")).AssertProblem(503, "authority_unavailable", null, "identity provider");
        (await caller.QueryAsync("notes")).AssertProblem(503, "authority_unavailable");
        (await server.QueryAsync("notes")).AssertProblem(401, "unauthenticated");
        Assert.Contains($"{provider.Url}/realm/.well-known/openid-configuration: HTTP status 502", Assert.Single(log.Lines));

        // Beside an authority, 'issuer' adds a second one.
        provider.IsDown = false;
        Assert.Equal([1, 2], (await caller.QueryAsync("notes")).Ids);
        Assert.Equal([1, 2], (await server.WithToken(provider.Sign("{'iss': 'other'}")).QueryAsync("notes")).Ids);
        (await server.WithToken(provider.Sign("{'iss': 'third'}")).QueryAsync("notes")).AssertProblem(401, "unauthenticated");
    }

    [Fact]
    public void An_http_authority_beyond_loopback_must_be_allowed()
    {
        const string Start = """{"auth": {"authority": "http://keycloak:8080/realms/shop", "audience": "grids" """;

        Assert.Contains("allowHttp", Assert.Throws<Core.Errors.SetupException>(() => SettingsReader.Read(Start + "}}")).Message);
        Assert.Equal("keycloak", SettingsReader.Read(Start + """, "allowHttp": true}}""").Auth!.Authority!.Host);
    }

    [Theory]
    [InlineData("{'app_metadata': {'tenant': 2}}", 2)]
    [InlineData("{'app_metadata': {'tenant': [1, 2]}}", 1, 2)]
    [InlineData("{'app_metadata.tenant': 1, 'app_metadata': {'tenant': 2}}", 1)]
    [InlineData("{'app_metadata': 'tenant'}")]
    [InlineData("{'app_metadata': {'tenant': null}, 'tenant': 1}")]
    public async Task A_claim_is_a_top_level_name_or_else_a_path(string claims, params int[] ids) =>
        Assert.Equal(ids, (await notes.Server.As(claims).QueryAsync("by_tenant")).Ids);

    [Fact]
    public async Task Everyone_reads_and_the_owner_edits()
    {
        var ann = notes.Server.As("{'user': {'name': 'ann'}}");
        Task<Reply> EditAsync(TestServer caller, int id) => caller.PostAsync(
            TestServer.PathOf("notes", "changes?dryRun=true"), new { changes = new[] { new { action = "delete", key = id } } });

        Assert.Equal([1, 2], (await ann.QueryAsync("notes")).Ids);
        Assert.Equal(200, (await EditAsync(ann, 1)).Status);
        (await EditAsync(ann, 2)).AssertProblem(403, "forbidden");
        Assert.Equal(200, (await EditAsync(notes.Server.As("{'user': {'name': 'bob'}}"), 2)).Status);
        (await EditAsync(notes.Server.As("{}"), 1)).AssertProblem(403, "forbidden");

        var described = await ann.GetAsync(TestServer.PathOf("notes"));
        Assert.Equal("""{"not":{"field":"owner","op":"ne","value":"ann"}}""", described["editableWhen"].GetRawText());
    }

    [Fact]
    public async Task The_user_claim_owns_saved_filters()
    {
        var path = TestServer.PathOf("notes", "filters");
        var saved = await notes.Server.As("{'user': {'name': 'ann'}, 'sub': 'a'}")
            .PostAsync(path, new { name = "mine", filter = "id = 1" });
        path += $"/{saved["id"]}";

        Assert.Equal(200, (await notes.Server.As("{'user': {'name': 'ann'}, 'sub': 'b'}").GetAsync(path)).Status);
        Assert.Equal(404, (await notes.Server.As("{'user': {'name': 'bob'}, 'sub': 'a'}").GetAsync(path)).Status);
    }

    /// <summary>A server with the provider's block from the manual, whose keys come from the local provider instead.</summary>
    private async Task<TestServer> ServeAsync(string name, OpenIdProvider provider)
    {
        var page = Repository.Read("docs/access.md");
        var block = Regex.Match(page, $@"## {Regex.Escape(name)}\n.*?```jsonc\n(.*?)```", RegexOptions.Singleline).Groups[1].Value;
        var settings = JsonNode.Parse($"{{{block}}}", documentOptions: new() { AllowTrailingCommas = true })!;
        var auth = settings["auth"]!.AsObject();
        auth.Remove("signingKey");
        auth["authority"] = provider.Url + new Uri((string?)auth["authority"] ?? provider.Url).AbsolutePath;
        settings["grids"] = JsonNode.Parse(StaffGrid);
        return await TestServer.StartAsync(notes.Database, settings.ToJsonString());
    }

    public sealed class Notes() : ServedDatabase(
        SupabaseRoles.Sql + """
            create table notes (id int primary key, tenant int, owner text);
            insert into notes values (1, 1, 'ann'), (2, 2, 'bob');
            grant select on notes to authenticated;
            """,
        $$"""
            { "auth": { "issuer": "tests", "audience": "grids", "signingKey": "{{Tokens.Key}}", "userClaim": "user.name" },
              "store": {},
              "grids": {
                "notes": { "editable": true,
                    "editableWhen": { "not": { "field": "owner", "op": "ne", "value": { "claim": "user.name" } } } },
                "by_tenant": { "table": "notes",
                    "rowFilter": { "field": "tenant", "op": "eq", "value": { "claim": "app_metadata.tenant" } } } } }
            """);
}
