using GridApi.AspNetCore.Runtime;
using GridApi.Core.Settings;
using GridApi.Postgres.Execution;
using GridApi.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Access;

[Collection(nameof(Tenants))]
public sealed class RoleTests(Tenants tenants)
{
    private const string Staff = "'roles': {'read': ['staff']}";

    [Fact]
    public async Task One_role_of_the_list_in_either_claim_is_enough()
    {
        await using var server = await tenants.ServeAsync("'teams': { 'roles': {'read': ['staff', 'admin']} }");
        foreach (var claims in new[] { "{'role': 'admin'}", "{'roles': ['guest', 'staff']}", "{'role': 'guest', 'roles': 'staff'}" })
            Assert.Equal([1, 2], (await server.As(claims).QueryAsync("teams")).Ids);
        foreach (var claims in new[] { "{}", "{'role': 'Admin'}", "{'roles': 'staffer'}", "{'groups': ['staff']}" })
            (await server.As(claims).QueryAsync("Teams")).AssertProblem(403, "forbidden");
    }

    [Theory]
    [InlineData("raw", "n again most")]
    [InlineData("n", "again most")]
    [InlineData("team_id", "team_name most")]
    public async Task What_is_built_on_a_field_goes_with_it(string field, string built)
    {
        string On(string name) => name == field ? Staff : "";
        await using var server = await tenants.ServeAsync($$"""
            'teams': { 'fields': { 'most': { 'rollup': { 'relation': 'docs', 'fn': 'count', 'field': 'again' } } } },
            'docs': { 'fields': {
                'raw': { {{On("raw")}} }, 'team_id': { {{On("team_id")}} }, 'n': { 'path': 'raw.n', {{On("n")}} },
                'again': { 'path': 'n' }, 'team_name': { 'path': 'team.name' } } }
            """);
        async Task<List<string>> FieldsAsync(string claims, string grid) =>
            [.. (await server.As(claims).GetAsync(TestServer.PathOf(grid)))["fields"].EnumerateArray()
                .Select(it => $"{it.GetProperty("name")}")];

        var gone = new List<string>();
        foreach (var grid in new[] { "docs", "teams" })
            gone.AddRange((await FieldsAsync("{'role': 'staff'}", grid)).Except(await FieldsAsync("{}", grid)));
        Assert.Equal($"{field} {built}", string.Join(' ', gone));
    }

    [Fact]
    public async Task A_tree_goes_with_its_parent_field()
    {
        await using var server = await tenants.ServeAsync(
            $"'docs': {{ 'tree': {{'parent': 'shares'}}, 'fields': {{'shares': {{{Staff}}}}} }}");
        const string Roots = """{"parent": null, "fields": ["id"]}""";
        Assert.Equal([1, 2, 3, 4], (await server.As("{'role': 'staff'}").QueryAsync("docs", Roots)).Ids);
        (await server.As("{}").QueryAsync("docs", Roots)).AssertInvalid("parent", "no tree");
    }

    [Theory]
    [InlineData("'hidden': true")]
    [InlineData(Staff)]
    public async Task Explain_withholds_SQL_that_names_a_column_that_the_caller_cannot_see(string hiding)
    {
        await using var server = await tenants.ServeAsync($$"""
            'docs': { 'explain': true, 'fields': { 'shares': { {{hiding}} }, 'known': { 'sql': 'shares is not null' } } },
            'plain': { 'table': 'docs', 'explain': true, 'fields': { 'shares': { {{hiding}} }, 'loud': { 'sql': 'upper(title)' } } }
            """);
        Assert.False((await server.As("{}").PostAsync(TestServer.PathOf("docs", "explain"), "{}")).Body.TryGetProperty("sql", out _));
        var shown = await server.As("{}").PostAsync(TestServer.PathOf("plain", "explain"), "{}");
        Assert.Contains("title", shown["sql"].GetString());
        Assert.DoesNotContain("shares", shown.Text);
    }

    [Fact]
    public async Task Replaced_grids_reach_a_caller_whose_view_was_kept()
    {
        await using var server = await tenants.ServeAsync("'teams': {}");
        Assert.Equal([1, 2], (await server.As("{}").QueryAsync("teams")).Ids);
        var settings = SettingsReader.Read($$"""{ "grids": { "teams": { {{Staff.Replace('\'', '"')}} } }, {{Tokens.Auth}} }""");
        server.Services.GetRequiredService<GridHolder>().Current =
            await GridLoader.LoadAsync(server.Services.GetRequiredService<Database>(), settings, default);
        (await server.As("{}").QueryAsync("teams")).AssertProblem(403, "forbidden");
    }
}
