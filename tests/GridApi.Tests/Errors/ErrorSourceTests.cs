using GridApi.Tests.Editing;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Errors;

public sealed class ErrorSourceTests(ErrorSourceTests.Stock stock) : IClassFixture<ErrorSourceTests.Stock>
{
    [Theory]
    [InlineData("items", "query", "{'fields': ['each']}", "the computed field 'each' failed", "division by zero")]
    [InlineData("items", "query", "{'fields': ['id'], 'filter': 'number > 1'}", "the computed field 'number' failed", "22P02")]
    [InlineData("items", "query", "{'fields': ['id'], 'sort': 'each'}", "the computed field 'each'", "22012")]
    [InlineData("items", "query", "{'groupBy': ['id'], 'aggregates': [{'field': 'each', 'fn': 'sum'}]}", "'each'", "22012")]
    [InlineData("items", "facets", "{'facets': ['each']}", "the computed field 'each'", "22012")]
    [InlineData("items", "export", "{'format': 'csv', 'fields': ['each']}", "the computed field 'each'", "22012")]
    [InlineData("shares", "query", "{'filter': 'id > 0'}", "the grid's view failed", "22012")]
    [InlineData("ruled", "query", "{}", "a computed field of a rule", "22012")]
    public async Task A_definition_that_fails_is_blamed(string grid, string route, string body, string culprit, string cause)
    {
        var reply = await stock.Server.PostAsync(TestServer.PathOf(grid, route), Writes.Quoted(body));
        reply.AssertProblem(503, "database_unavailable", null, "not in the request", culprit, cause);
        Assert.DoesNotContain("secret", reply.Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("shares", "{'fields': ['id'], 'filter': {'field': 'host', 'op': 'eq', 'value': 'nowhere'}}", "cannot read 'nowhere'")]
    [InlineData("shares", "{'fields': ['id'], 'filter': {'field': 'huge', 'op': 'gt', 'value': {'field': 'weight'}}}", "the grid's view")]
    [InlineData("shares", "{'fields': ['id'], 'aggregates': [{'field': 'weight', 'fn': 'sum'}]}", "the grid's view")]
    [InlineData("items", "{'fields': ['id'], 'aggregates': [{'field': 'weight', 'fn': 'sum'}]}", "out of range")]
    public async Task What_the_request_may_have_caused_stays_its_fault(string grid, string body, string words) =>
        (await stock.Server.QueryAsync(grid, Writes.Quoted(body))).AssertInvalid(null, words);

    public sealed class Stock() : ServedDatabase(
        """
        create table items (id int primary key, count int, code text, host inet, huge numeric, weight float8);
        insert into items values (1, 0, 'secret', '::1', 1e400, 1e308), (2, 1, '7', '::1', 1, 1e308);
        create view shares as select *, 12 / count as each from items;
        """,
        """
        { "grids": {
            "items": { "fields": { "each": { "sql": "12 / count" }, "number": { "sql": "code::int" } } },
            "shares": { "key": ["id"] },
            "ruled": {
              "table": "items",
              "fields": { "secret": { "sql": "12 / count", "hidden": true } },
              "rowFilter": { "field": "secret", "op": "gt", "value": 0 } } } }
        """);
}
