using GridApi.AspNetCore.Store;
using GridApi.Core.Errors;
using GridApi.Tests.Harness;
using Microsoft.EntityFrameworkCore;
using static GridApi.Tests.SavedFilters.SavedFilterRequests;

namespace GridApi.Tests.SavedFilters;

public sealed class StoreTests
{
    [Fact]
    public async Task Without_a_store_nothing_is_written_and_errors_give_the_setting()
    {
        await using var database = await TestDatabase.CreateBareAsync(Bookshop.Sql);
        await using var server = await TestServer.StartAsync(database);
        (await server.GetAsync(Path())).AssertProblem(404, "not_found", null, "\"store\"");
        (await server.PostAsync(Path(), new { name = "n", filter = "id = 1" })).AssertProblem(404, "not_found", null, "\"store\"");
        (await server.UseAsync(Guid.Empty.ToString())).AssertInvalid("filter.saved", "\"store\"");
        Assert.Empty(await database.ListAsync<string>("select relname::text from pg_class where relname like '%gridapi%'"));
    }

    [Theory]
    [InlineData("public")]
    [InlineData("It's a \"{0}\", $EF$ @p; é\\")]
    public async Task Instances_start_together_in_any_schema_and_do_not_serve_it(string schema)
    {
        await using var database = await TestDatabase.CreateBareAsync(Bookshop.Sql);
        var settings = Json.Text(new { store = new { schema }, limits = new { savedFilters = 3 } });
        var servers = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Run(() => TestServer.StartAsync(database, settings))));
        await using TestServer first = servers[0], second = servers[1], third = servers[2];
        await using var later = await TestServer.StartAsync(database, settings);

        var saves = await Task.WhenAll(
            Enumerable.Range(0, 9).Select(n => servers[n % 3].PostAsync(Path(), new { name = "n", filter = "id = 1" })));
        Assert.Equal(3, saves.Count(reply => reply.Status == 201));
        Assert.All(saves.Where(reply => reply.Status != 201), reply => reply.AssertLimit("savedFilters"));
        Assert.Equal(3, (await later.GetAsync(Path()))["filters"].GetArrayLength());
        Assert.Equal(2, (await later.GetAsync("/api/v1/grids"))["grids"].GetArrayLength());
        Assert.Equal(
            [schema, schema], await database.ListAsync<string>("select schemaname::text from pg_tables where tablename like 'gridapi%'"));
    }

    [Fact]
    public async Task A_role_that_may_not_create_the_store_can_use_another_connection()
    {
        await using var database = await TestDatabase.CreateBareAsync(Bookshop.Sql);
        var (role, connection) = await database.CreateRoleAsync();
        await database.ExecuteAsync($"grant select on books to {role}");
        var error = await Assert.ThrowsAsync<SetupException>(() => TestServer.StartAsync(connection, Bookshop.Settings));
        Assert.StartsWith("store: ", error.Message, StringComparison.Ordinal);

        await using var elsewhere = await TestDatabase.CreateBareAsync();
        await using var server = await TestServer.StartAsync(
            connection, Json.Text(new { store = new { connection = elsewhere.ConnectionString } }));
        var id = await server.SaveAsync("id = 2");
        Assert.Equal([2], (await server.UseAsync(id)).Ids);

        await elsewhere.DisposeAsync();
        (await server.UseAsync(id)).AssertProblem(503, "database_unavailable");
        Assert.Equal(4, (await server.QueryAsync("books")).RowCount);
    }

    [Fact]
    public async Task The_migrations_make_the_model()
    {
        await using var context = new StoreContext(new(), schema: null);
        Assert.False(context.Database.HasPendingModelChanges());
    }

    [Fact]
    public async Task A_store_of_format_1_opens()
    {
        var stored = await File.ReadAllTextAsync(
            $"{AppContext.BaseDirectory}/SavedFilters/format-1.sql", TestContext.Current.CancellationToken);
        await using var database = await TestDatabase.CreateBareAsync(Bookshop.Sql + stored);
        await using var server = await TestServer.StartAsync(database, """{ "store": {}, "limits": { "orBranches": 4 } }""");
        static string Id(int number) => $"00000000-0000-0000-0000-00000000000{number}";

        Assert.Equal([1], (await server.UseAsync(Id(1))).Ids);
        Assert.Equal([1, 4], (await server.UseAsync(Id(2))).Ids);
        Assert.Equal([2], (await server.UseAsync(Id(3), "authors")).Ids);
        Assert.Equal([1, 2, 3, 4], (await server.UseAsync(Id(4))).Ids);
        Assert.Equal(
            [1, 2, 3], (await server.FilterAsync("books", new { or = new[] { new { saved = Id(5) }, new { saved = Id(5) } } })).Ids);

        await database.ExecuteAsync("update gridapi.gridapi_saved_filters set format = 99");
        (await server.UseAsync(Id(1))).AssertInvalid("filter.saved", "later release");
    }

    [Fact]
    public async Task A_field_that_has_gone_is_named_and_a_hidden_one_is_not()
    {
        await using var database = await TestDatabase.CreateBareAsync(Bookshop.Sql);
        await using var before = await TestServer.StartAsync(database, Bookshop.Settings);
        var (gone, hidden) = (await before.SaveAsync("added < @today"), await before.SaveAsync("id < price"));
        await database.ExecuteAsync("alter table books drop added");
        await using var after = await TestServer.StartAsync(
            database, """{ "store": {}, "grids": { "books": { "fields": { "price": { "hidden": true } } } } }""");

        (await after.UseAsync(gone)).AssertInvalid("filter.saved", "'Mine'", "'added' has gone");
        var (used, listed) = (await after.UseAsync(hidden), await after.GetAsync(Path()));
        used.AssertInvalid("filter.saved", "not available");
        Assert.Equal(2, listed["filters"].EnumerateArray().Count(each => each.TryGetProperty("problem", out _)));
        Assert.DoesNotContain("price", used.Text + listed.Text, StringComparison.Ordinal);

        await after.ReplaceAsync(hidden, (await after.GetAsync(Path(hidden))).Text);
        Json.AssertEqual("""{"field":"id","op":"lt","value":{"field":"price"}}""", (await before.GetAsync(Path(hidden)))["filter"]);
    }
}
