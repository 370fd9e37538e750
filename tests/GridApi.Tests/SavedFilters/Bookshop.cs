using System.Text;
using GridApi.Tests.Harness;

namespace GridApi.Tests.SavedFilters;

public sealed class Bookshop() : ServedDatabase(Sql, Settings)
{
    public const string Settings = """{ "store": { "schema": "gridapi" } }""";

    public const string Sql = """
        create table authors (id int primary key, name text);
        create table books (id int primary key, author_id int references authors, title text, price numeric, added date, owner text);
        insert into authors values (1, 'Ann'), (2, 'Bob');
        insert into books values
            (1, 1, 'Émile', 10, '2020-01-01', 'a'), (2, 1, 'Ulysses', 20, '2020-01-01', 'b'),
            (3, 2, 'Dune', 9007199254740993.25, '2999-01-01', 'a'), (4, 2, 'Emma', null, null, 'b');
        """;
}

internal static class SavedFilterRequests
{
    public static string Path(string id = "", string grid = "books") => TestServer.PathOf(grid, id is "" ? "filters" : $"filters/{id}");

    public static async Task<string> SaveAsync(this TestServer server, object filter, string grid = "books")
    {
        var reply = await server.PostAsync(Path(grid: grid), new { name = "Mine", filter });
        Assert.True(reply.Status == 201, reply.ToString());
        return reply["id"].GetString()!;
    }

    public static Task<Reply> ReplaceAsync(this TestServer server, string id, object body) =>
        server.SendAsync(HttpMethod.Put, Path(id), new StringContent(Json.Text(body), Encoding.UTF8, "application/json"));

    public static Task<Reply> UseAsync(this TestServer server, string id, string grid = "books") =>
        server.FilterAsync(grid, new { saved = id });
}
