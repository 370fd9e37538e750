using GridApi.Core.Errors;

namespace GridApi.Tests.Access;

[Collection(nameof(Tenants))]
public sealed class AccessSettingsTests(Tenants tenants)
{
    private const string Key = "'signingKey': '" + Tokens.Key + "'";

    [Theory]
    [InlineData("{'issuer': 'i', 'audience': 'a', 'signingKey': 'tiny'}", "auth.signingKey: HS256 needs a text of at least 32 bytes")]
    [InlineData("{'audience': 'a', " + Key + "}", "auth.issuer")]
    [InlineData("{'issuer': 'i', 'audience': ' ', " + Key + "}", "auth.audience")]
    [InlineData("{'issuer': 'i', 'audience': 'a'}", "either")]
    [InlineData("{'audience': 'a', 'authority': 'ftp://127.0.0.1'}", "auth.authority")]
    [InlineData("null", "auth: Expected an object")]
    public async Task Auth_that_would_believe_too_much_stops_the_start(string auth, string words)
    {
        var message = await ErrorAsync("'docs': {}", $"'auth': {auth}");
        Assert.Contains(words, message);
        Assert.DoesNotContain("tiny", message);
    }

    [Theory]
    [InlineData("'rowFilter': " + Tenants.ByTenant, "grids.docs.rowFilter")]
    [InlineData("'roles': {'read': ['staff']}", "grids.docs.roles")]
    [InlineData("'fields': {'title': {'roles': {'write': ['staff']}}}", "grids.docs.fields.title.roles")]
    public async Task Claims_and_roles_need_auth(string setting, string place)
    {
        var message = await ErrorAsync($"'docs': {{ {setting} }}", auth: "");
        Assert.Contains(place, message);
        Assert.Contains("Add \"auth\"", message);
    }

    [Theory]
    [InlineData("'rowFilter': {}", "drop out")]
    [InlineData("'rowFilter': null", "drop out")]
    [InlineData("'rowFilter': {'not': {'and': []}}", "drop out")]
    [InlineData("'rowFilter': {'and': [{}, " + Tenants.ByTenant + "]}", "rowFilter.and[0]")]
    [InlineData("'rowFilter': {'field': 'tenat', 'op': 'eq', 'value': {'claim': 't'}}", "'tenant'")]
    [InlineData("'rowFilter': {'field': 'tenant', 'op': 'in', 'value': ['x', {'claim': 't'}]}", "value[0]")]
    [InlineData("'rowFilter': {'field': 'tenant', 'op': 'eq', 'value': {'claim': 1}}", "value.claim")]
    [InlineData("'rowFilter': {'field': 'team.docs', 'op': 'any'}", "docs -> docs")]
    [InlineData("'roles': {}", "restricts nobody")]
    [InlineData("'roles': {'read': null}", "roles.read")]
    [InlineData("'fields': {'id': {'roles': {'read': ['staff']}}}", "Every row carries its key")]
    [InlineData("'roles': {'read': ['staff', 'guest']}, 'fields': {'id': {'roles': {'read': ['staff']}}}", "Every row carries its key")]
    public async Task A_policy_that_cannot_hold_stops_the_start(string setting, string words) =>
        Assert.Contains(words, await ErrorAsync($"'teams': {{}}, 'docs': {{ {setting} }}"));

    [Fact]
    public async Task Policies_that_need_each_other_stop_the_start() => Assert.Contains("teams -> docs -> teams", await ErrorAsync(
        "'teams': {'rowFilter': {'field': 'docs', 'op': 'any'}}, 'docs': {'rowFilter': {'field': 'team.id', 'op': 'isNotNull'}}"));

    private async Task<string> ErrorAsync(string grids, string auth = Tokens.Auth) =>
        (await Assert.ThrowsAsync<SetupException>(() => tenants.ServeAsync(grids, auth))).Message;
}
