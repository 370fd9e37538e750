using GridApi.AspNetCore.Runtime;
using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Input;
using GridApi.Core.Requests;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Windows;
using GridApi.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace GridApi.Tests.Access;

[Collection(nameof(Tenants))]
public sealed class RowFilterTests(Tenants tenants)
{
    private const string ByTenant = Tenants.ByTenant;
    private const string First = "{'tenant': 1}";

    [Theory]
    [InlineData(ByTenant, "{'tenant': 1}=12", "{'tenant': '2'}=3", "{'tenant': [2, 3]}=34", "{}=", "{'tenant': []}=", "{'Tenant': 1}=")]
    [InlineData(ByTenant, "{'tenant': 'x'}=", "{'tenant': [1, 'x']}=", "{'tenant': [1, null]}=", "{'tenant': {'field': 'tenant'}}=")]
    [InlineData("{'not': " + ByTenant + "}", "{'tenant': 1}=34", "{}=", "{'tenant': 1.5}=", "{'tenant': 1e30}=", "{'tenant': true}=")]
    [InlineData("{'or': [{'field': 'id', 'op': 'eq', 'value': 4}, " + ByTenant + "]}", "{'tenant': 2}=34", "{}=", "{'tenant': ''}=")]
    [InlineData("{'field': 'tenant', 'op': 'ne', 'value': {'claim': 't'}}", "{'t': [1, 2]}=4", "{'t': 1}=34", "{}=")]
    [InlineData("{'field': 'tenant', 'op': 'in', 'value': [3, {'claim': 't'}]}", "{'t': [1, 2]}=1234", "{'t': 2}=34", "{}=")]
    [InlineData("{'field': 'id', 'op': 'between', 'value': [2, {'claim': 't'}]}", "{'t': 3}=23", "{'t': [3, 4]}=")]
    [InlineData("{'field': 'tags', 'op': 'hasAny', 'value': {'claim': 'g'}}", "{'g': 'a'}=13", "{'g': ['a', 'b']}=123")]
    [InlineData("{'field': 'title', 'op': 'startsWith', 'value': {'claim': 'p'}}", "{'p': 't'}=23", "{'p': ''}=", "{'p': '%'}=")]
    [InlineData("{'field': 'title', 'op': 'ne', 'value': {'claim': 'p'}}", "{'p': 'one'}=234", @"{'p': 'a\u0000'}=")]
    [InlineData("{'field': 'due', 'op': 'ne', 'value': {'claim': 'd'}}", "{'d': '2030-01-01'}=234", "{'d': '%TODAY%'}=")]
    [InlineData("{'area': {'claim': 'z'}}", "{'z': {'type': 'Point', 'coordinates': [5, 5]}}=2", "{'z': 'x'}=", "{'z': {}}=")]
    [InlineData("{'field': 'twice', 'op': 'eq', 'value': {'claim': 't'}}", "{'t': 4}=3")]
    [InlineData("{'field': 'team.members', 'op': 'any', 'value': {'field': 'who', 'op': 'eq', 'value': {'claim': 'sub'}}}",
        "{}=1", "{'sub': 'bob'}=23", "{'sub': null}=")]
    public async Task A_caller_sees_the_rows_of_its_claims_and_none_for_an_unfit_one(string filter, params string[] cases)
    {
        await using var server = await tenants.ServeAsync($$"""
            'teams': {}, 'members': { 'roles': { 'read': [] } },
            'docs': {
                'onlyListedFields': true, 'rowFilter': {{filter}},
                'fields': { 'id': { 'filterable': false }, 'twice': { 'sql': 'tenant * 2', 'hidden': true } } }
            """);
        foreach (var (claims, ids) in cases.Select(each => each.Split('=')).Select(parts => (parts[0], parts[1])))
            Assert.Equal((claims, ids), (claims, string.Concat((await server.As(claims).QueryAsync("docs")).Ids)));
    }

    [Fact]
    public async Task A_related_grids_policy_holds_inside_a_policy_and_its_missing_claim_closes_both()
    {
        await using var server = await tenants.ServeAsync(
            $$"""'teams': { 'rowFilter': {{ByTenant}} }, 'docs': { 'rowFilter': {'field': 'team.id', 'op': 'isNull'} }""");
        Assert.Equal([2, 3, 4], (await server.As(First).QueryAsync("docs")).Ids);
        Assert.Empty((await server.As("{}").QueryAsync("docs")).Ids);
    }

    [Fact]
    public async Task A_policy_without_claims_needs_no_auth_and_follows_the_clock()
    {
        var clock = new FakeTimeProvider(new(2030, 1, 2, 12, 0, 0, TimeSpan.Zero));
        await using var server = await tenants.ServeAsync(
            "'docs': { 'rowFilter': {'field': 'due', 'op': 'ge', 'value': {'variable': 'today'}} }", auth: "", clock);
        const string FirstRow = """{"limit": 1, "fields": ["id"]}""";
        Assert.Equal(2, (await server.QueryAsync("docs", FirstRow)).RowCount);
        clock.Advance(TimeSpan.FromDays(1));
        Assert.Equal([3], (await server.QueryAsync("docs", FirstRow)).Ids);
    }

    [Theory]
    [InlineData("docs", "{'field': 'ratio', 'op': 'gt', 'value': 0}", 503)]
    [InlineData("docs", "{'field': 'big', 'op': 'ge', 'value': {'field': 'small'}}", 400)]
    [InlineData("docs", "{'field': 'raw.n', 'op': 'isNotNull'}", 400)]
    [InlineData("ratios", "{'field': 'ratio', 'op': 'gt', 'value': 0}", 503)]
    public async Task A_foreign_row_raises_no_error(string grid, string filter, int ownersStatus)
    {
        // A policy that costs more than the request's test is tried after it.
        var costly = "{'or': [" + string.Join(',', Enumerable.Range(5, 40).Select(n => $"{{'field': 'id', 'op': 'gt', 'value': {n}}}"))
            + $", {ByTenant}]}}";
        await using var server = await tenants.ServeAsync($$"""
            'docs': { 'rowFilter': {{costly}}, 'fields': { 'ratio': { 'sql': '12 / shares' } } },
            'ratios': { 'rowFilter': {{costly}}, 'key': 'id' }
            """);
        Assert.Equal([1, 2], (await server.As(First).FilterAsync(grid, filter.Replace('\'', '"'))).Ids);
        (await server.As("{'tenant': 2}").QueryAsync(grid, $$"""{"fields": ["id"], "filter": {{filter.Replace('\'', '"')}}}"""))
            .AssertProblem(ownersStatus, ownersStatus == 400 ? "invalid_request" : "database_unavailable", null, "SQLSTATE 22");
    }

    [Fact]
    public async Task Counts_and_positions_are_kept_for_each_tenant_and_never_estimated()
    {
        await using var server = await tenants.ServeAsync($"'logs': {{ 'rowFilter': {ByTenant}, 'staleSeconds': 600 }}");
        (string, int, int)[] callers = [("1", 20001, 3000), ("2", 20002, 3000), ("[1, 2]", 10001, 6000), ("1", 20001, 3000)];
        foreach (var sort in new[] { "id", "at" })
        {
            foreach (var (claim, id, count) in callers)
            {
                var window = await server.As($"{{'tenant': {claim}}}")
                    .QueryAsync("logs", new { start = 2000, limit = 1, count = "estimated", sort = new[] { new { field = sort } } });
                Assert.Equal((id, count, true), (window.Ids.Single(), window.RowCount, window.IsExact));
            }
        }
    }

    [Fact]
    public async Task A_cursor_of_another_tenant_leads_to_ones_own_rows()
    {
        await using var server = await tenants.ServeAsync($"'logs': {{ 'rowFilter': {ByTenant} }}");
        var after = (await server.As(First).QueryAsync("logs", new { limit = 2 })).Next;
        Assert.Equal([12, 22], (await server.As("{'tenant': 2}").QueryAsync("logs", new { limit = 2, after })).Ids);
    }

    [Fact]
    public async Task A_row_without_a_key_does_not_show_its_address()
    {
        await using var server = await tenants.ServeAsync($"'loose': {{ 'rowFilter': {ByTenant} }}");
        var reply = await server.As("{'tenant': 2}").PostAsync(TestServer.PathOf("loose", "mui"), "{}");
        Assert.Matches("^[0-9a-f]{16}-0$", Assert.Single(reply.Column("_id")).GetString());
    }

    [Fact]
    public async Task Explain_shows_no_SQL_where_a_policy_is_part_of_it()
    {
        await using var server = await tenants.ServeAsync($"'teams': {{ 'rowFilter': {ByTenant} }}, 'docs': {{ 'explain': true }}");
        var path = TestServer.PathOf("docs", "explain");
        Assert.Contains("docs", (await server.As(First).PostAsync(path, "{}"))["sql"].GetString());
        foreach (var query in new[] { """{"filter": "team.name = 'blue'"}""", """{"groupBy": ["team.name"]}""" })
        {
            var reply = await server.As(First).PostAsync(path, query);
            Assert.Equal(["sent", "dialect", "filter", "text", "dropped"], reply.Body.EnumerateObject().Select(member => member.Name));
        }
    }

    [Theory]
    [InlineData("1", "", true)]
    [InlineData("1", "at", false)]
    [InlineData("[1, 2]", "", false)]
    public async Task The_policy_counts_in_whether_one_index_range_serves(string tenant, string sort, bool isGeneric)
    {
        await using var server = await tenants.ServeAsync($"'logs': {{ 'rowFilter': {ByTenant} }}");
        var claim = Json.Parse(tenant);
        var caller = new Caller((tenant[0] == '[' ? [.. claim.EnumerateArray()] : new[] { claim }).ToLookup(_ => "tenant"));
        var grid = server.Services.GetRequiredService<GridHolder>().For(caller)[0];
        var database = server.Services.GetRequiredService<Database>();
        var query = QueryBinder.Bind(QueryReader.Read(InputValue.Of(new { sort }, InputPath.Root), grid), grid, DateTimeOffset.UnixEpoch);
        var rows = new OrderedRows(query, database.EnvironmentFor(new()));
        var window = rows.Select(rows.Columns, new(0, 5));
        Assert.Equal(isGeneric, await database.RunAsync(
            TimeSpan.FromSeconds(30),
            async session =>
            {
                for (var use = 0; use < 20; use++)
                    session.Hot!.Use(window);
                return await GenericPlans.CanUseAsync(session, query, rows, window, DateTimeOffset.UnixEpoch);
            },
            new()));
    }
}
