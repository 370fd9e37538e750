using GridApi.Core.Errors;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Relations;

public class RelationSettingsTests(ShopDatabase shop) : IClassFixture<ShopDatabase>
{
    [Theory]
    [InlineData("""{"fields":{"x":{"sql":"nam"}}}""", "fields.x.sql", "\"nam\" does not exist")]
    [InlineData("""{"fields":{"x":{"sql":"id +"}}}""", "fields.x.sql", "syntax")]
    [InlineData("""{"fields":{"x":{"sql":"id + $1"}}}""", "fields.x.sql", "refuses")]
    [InlineData("""{"fields":{"x":{"sql":"generate_series(1, id)"}}}""", "fields.x.sql", "one row")]
    [InlineData("""{"fields":{"x":{"sql":"count(*)"}}}""", "fields.x.sql", "one row")]
    [InlineData("""{"fields":{"name":{"sql":"1"}}}""", "fields.name", "free name")]
    [InlineData("""{"fields":{"x":{"sql":"1","path":"name"}}}""", "fields.x.path", "one source")]
    [InlineData("""{"fields":{"x":{"path":"manager.y"},"y":{"path":"x"}}}""", "fields.x.path", "leads back")]
    [InlineData("""{"fields":{"x":{"path":"manager.badge"},"badge":{"hidden":true}}}""", "fields.x.path", "Unknown field")]
    [InlineData("""{"key":["x"],"fields":{"x":{"path":"manager.id"}}}""", "key[0]", "is a path")]
    [InlineData("""{"relations":{"r":{"grid":"vaults","on":{"id":"id"}}}}""", "relations.r.grid", "Unknown grid")]
    [InlineData("""{"relations":{"r":{"grid":"people","on":{}}}}""", "relations.r.on", "Pair")]
    [InlineData("""{"relations":{"r":{"grid":"people","on":{"id":"idd"}}}}""", "relations.r.on.id", "Unknown column")]
    [InlineData("""{"relations":{"r":{"grid":"people","on":{"id":"name"}}}}""", "relations.r.on.id", "like type")]
    public async Task A_wrong_setting_stops_the_start(string grid, string place, string words)
    {
        var error = await Assert.ThrowsAsync<SetupException>(() => TestServer.StartAsync(shop.Database, $$$"""{"grids":{"people":{{{grid}}} }}"""));
        Assert.Contains($"grids.people.{place}:", error.Message);
        Assert.Contains(words, error.Message);
        Assert.DoesNotContain('\n', error.Message);
    }

    [Fact]
    public async Task Joins_as_the_foreign_key_compares_and_needs_only_the_granted_columns()
    {
        await using var database = await TestDatabase.CreateBareAsync("""
            create schema extra;
            create extension citext schema extra;
            create table teams (mail extra.citext primary key, id int, pin int);
            create table players (id int, mail extra.citext references teams);
            insert into teams values ('A@x', 1, 0), ('b@x', 2, 0);
            insert into players values (1, 'a@X'), (2, null);
            """);
        var (role, connection) = await database.CreateRoleAsync();
        await database.ExecuteAsync(
            $"grant usage on schema extra to {role}; grant select on players to {role}; grant select (mail, id) on teams to {role}");
        await using var server = await TestServer.StartAsync(connection, """
            {"grids": {
              "teams": {"fields": {"twice": {"sql": "id * 2"}}},
              "players": {
                "fields": {"less": {"sql": "-id"}, "mail.id": {"path": "mail.id"}},
                "relations": {"namesake": {"grid": "teams", "on": {"id": "id"}}}}}}
            """);

        Assert.Equal([1], (await server.FilterAsync("players", "mail.id", "eq", "1")).Ids);
        Assert.Equal([2], (await server.FilterAsync("players", "namesake.twice", "eq", "4")).Ids);
        Assert.Equal([2], (await server.FilterAsync("teams", "players", "none")).Ids);
        Assert.Equal([2, 1], (await server.WalkAsync("players", new { sort = "less" }, 1)).Ids);
    }
}
