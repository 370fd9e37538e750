using GridApi.Tests.Harness;

namespace GridApi.Tests.Schemas;

public sealed class DatabaseTests
{
    [Fact]
    public async Task Extensions_off_the_search_path_keep_their_meaning()
    {
        await using var database = await TestDatabase.CreateBareAsync("""
            create schema "Ext";
            create extension citext schema "Ext"; create extension ltree schema "Ext"; create extension hstore schema "Ext";
            create type "Ext".level as enum ('low', 'high');
            create table things (
                id int primary key, mail "Ext".citext, path "Ext".ltree, level "Ext".level, mails "Ext".citext[], bag "Ext".hstore);
            insert into things values
                (1, 'a', 'a', 'low', '{a}', 'a=>1'), (2, 'B', 'a.b', 'high', '{B}', 'b=>1'), (3, 'c', 'b', 'high', '{}', '');
            create view keyless as table things;
            """);
        await using var server = await TestServer.StartAsync(database);

        Assert.Equal([2], (await server.FilterAsync("things", "mail", "eq", "\"b\"")).Ids);
        Assert.Equal([1, 2], (await server.FilterAsync("things", "mail", "in", """["A","b"]""")).Ids);
        Assert.Equal([2, 3], (await server.FilterAsync("things", "mail", "between", """["b","C"]""")).Ids);
        Assert.Equal([2], (await server.FilterAsync("things", "mails", "hasAny", """["b"]""")).Ids);
        Assert.Equal([1, 3], (await server.FilterAsync("things", "path", "ne", "\"a.b\"")).Ids);
        Assert.Equal([2, 3], (await server.FilterAsync("things", "level", "gt", "\"low\"")).Ids);
        foreach (var field in new[] { "mail", "path", "level" })
            Assert.Equal([3, 2, 1], (await server.WalkAsync("things", new { sort = new[] { $"-{field}" } }, 1)).Ids);
        Assert.Equal([1, 2, 3], (await server.WalkAsync("keyless", new { sort = new[] { "mail" } }, 1)).Ids);
    }

    [Theory]
    [InlineData("LATIN1")]
    [InlineData("SQL_ASCII")]
    public async Task A_database_without_PostGIS_or_Unicode_is_served(string encoding)
    {
        await using var database = await TestDatabase.CreateBareAsync(
            "create table people (id int primary key, name text); insert into people values (1, 'Émile'), (2, 'Zoe'), (3, ' ')",
            $"encoding '{encoding}' locale 'C'");
        await using var server = await TestServer.StartAsync(database);

        Assert.Equal([1], (await server.QueryAsync("people", new { search = "MILE" })).Ids);
        Assert.Equal([1], (await server.FilterAsync("people", "name", "eq", "\"Émile\"")).Ids);
        Assert.Equal([3], (await server.FilterAsync("people", "name", "isBlank")).Ids);
        Assert.Equal([3, 2, 1], (await server.WalkAsync("people", new { sort = new[] { "name" } }, 1)).Ids);
        (await server.FilterAsync("people", """{"area":{"type":"Point","coordinates":[0,0]}}""")).AssertInvalid("filter.area");
        foreach (var leaf in new[] { """{"value":"名"}""", """{"ignoreAccents":true}""", """{"ignoreAccents":true,"ignoreCase":true}""" })
            Assert.Empty((await server.FilterAsync("people", Json.Merge("""{"field":"name","op":"eq","value":"x"}""", leaf))).Rows);
    }

    [Fact]
    public async Task A_role_is_served_only_what_it_may_read()
    {
        await using var database = await TestDatabase.CreateBareAsync();
        var (role, connection) = await database.CreateRoleAsync();
        await database.ExecuteAsync($"""
            create table secrets (id int);
            create table staff (badge int primary key, id int, salary int);
            insert into staff values (7, 1, 10), (8, 2, 20), (9, 3, 30);
            grant select (id) on staff to {role};
            alter table staff enable row level security;
            create policy juniors on staff using (salary < 30);
            """);
        await using var server = await TestServer.StartAsync(connection);

        (await server.QueryAsync("secrets")).AssertProblem(404, "not_found");
        Json.AssertEqual("""[{"id":1},{"id":2}]""", (await server.WalkAsync("staff", "{}", 1))["rows"]);
    }
}
