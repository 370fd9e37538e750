using GridApi.AspNetCore.Runtime;
using GridApi.Tests.Editing;
using GridApi.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Faults;

public sealed class SettingsFallbackTests
{
    private const string Tables = """
        create table t (id int primary key, name text, n int); insert into t values (1, 'a', 5), (2, 'b', 6);
        create table u (id int primary key, name text);
        """;

    private const string Rename = "alter table t rename name to title";

    [Theory]
    [InlineData("'editable': true", "create table t_archive () inherits (t)", 403)]
    [InlineData("'editable': true, 'key': 'name'", Rename, 403)]
    [InlineData("'editable': true, 'editableWhen': {'field': 'name', 'op': 'eq', 'value': 'b'}", Rename, 403)]
    [InlineData("'editable': true, 'fields': {'name': {'editable': false}}", Rename, 403)]
    [InlineData("'editable': true, 'fields': {'name': {'validate': {'maxLength': 3}}}", "alter table t alter name type int using 1", 403)]
    [InlineData("'editable': true, 'defaultSort': '-name', 'fields': {'name': {'label': 'N'}, 'up': {'sql': 'upper(name)'}}", Rename, 200)]
    [InlineData("'editable': true, 'fields': {'name': {'collation': 'C'}}", "alter table t alter name type int using 1", 200)]
    [InlineData("'editable': true, 'filters': {'named': {'field': 'name', 'op': 'eq'}}", Rename, 200)]
    [InlineData("'editable': true, 'tree': {'parent': 'n', 'label': 'name'}", Rename, 200)]
    [InlineData(
        "'editable': true, 'relations': {'o': {'grid': 'u', 'on': {'n': 'id'}}}, 'fields': {'p': {'path': 'o.name'}}", "drop table u", 200)]
    public async Task The_grid_is_still_read_and_takes_edits_only_if_their_rules_hold(string settings, string change, int editStatus)
    {
        await using var database = await TestDatabase.CreateBareAsync(Tables);
        await using var server = await StartAsync(database, settings);

        await ChangeAsync(database, server, change);

        Assert.Equal([1, 2], (await server.QueryAsync("t", new { sort = "id" })).Ids);
        Assert.Equal(editStatus, (await server.PatchAsync("t", 1, new { n = 7 })).Status);
    }

    [Theory]
    [InlineData("'fields': {'name': {'hidden': true}}")]
    [InlineData("'fields': {'other': {'column': 'name', 'hidden': true}}")]
    [InlineData("'rowFilter': {'field': 'name', 'op': 'eq', 'value': 'b'}")]
    [InlineData("'rowFilter': {'field': 'size', 'op': 'gt', 'value': 1}, 'fields': {'size': {'sql': 'length(name)'}}")]
    [InlineData("'rowFilter': {'field': 'n', 'op': 'gt', 'value': 1}, 'fields': {'n': {'sql': 'length(name)'}, 'raw': {'column': 'n'}}")]
    public async Task What_hides_columns_or_rows_closes_the_grid(string settings)
    {
        await using var database = await TestDatabase.CreateBareAsync(Tables);
        await using var server = await StartAsync(database, settings);

        await ChangeAsync(database, server, Rename);

        (await server.QueryAsync("t")).AssertProblem(503, "database_unavailable", null, "no longer fit");
    }

    [Fact]
    public async Task Edits_come_back_when_the_schema_fits_again()
    {
        await using var database = await TestDatabase.CreateBareAsync(Tables);
        await using var server = await StartAsync(database, "'editable': true");
        await ChangeAsync(database, server, "create table t_archive () inherits (t)");
        Assert.Contains("fit the database", (await server.PatchAsync("t", 1, new { n = 7 })).Text);

        await database.ExecuteAsync("drop table t_archive");

        Assert.Equal(200, (await server.PatchAsync("t", 1, new { n = 7 })).Status);
    }

    private static Task<TestServer> StartAsync(TestDatabase database, string grid) =>
        TestServer.StartAsync(database, Writes.Quoted($"{{'schemaPollSeconds': 0, 'grids': {{'u': {{}}, 't': {{{grid}}}}}}}"));

    private static async Task ChangeAsync(TestDatabase database, TestServer server, string sql)
    {
        await database.ExecuteAsync(sql);
        await Eventually.TrueAsync(() => server.Services.GetRequiredService<ICatalogWatcher>().CheckAsync(new()));
    }
}
