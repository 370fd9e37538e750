using System.Text;
using System.Text.RegularExpressions;
using GridApi.Server.Commands;
using GridApi.Tests.Access;
using GridApi.Tests.Harness;
using GridApi.Tests.SavedFilters;
using Npgsql;

namespace GridApi.Tests.Hosting;

/// <summary>Runs the settings and the grants of docs/deployment.md, in a database that gives other roles no rights at all.</summary>
public sealed class DeploymentPageTests
{
    private const string Tables = """
        create table customers (id int primary key, name text not null);
        create table orders (id serial primary key, customer_id int references customers, note text);
        insert into customers values (1, 'Quiet Books');
        insert into orders (customer_id, note) values (1, 'first'), (1, 'second');
        revoke all on schema public from public;
        """;

    private static readonly List<CodeBlock> Blocks = CodeBlock.AllIn("docs/deployment.md");

    // The tests' own key stands for the identity provider.
    private static readonly string Settings = Regex.Replace(Block("jsonc"), @"""auth"": \{.*\}", Tokens.Auth);

    [Fact]
    public async Task The_least_grants_serve_reads_edits_imports_saved_filters_and_events()
    {
        await using var database = await TestDatabase.CreateBareAsync(Tables);
        await using var server = await TestServer.StartAsync(await GrantAsync(database), Settings);
        var editor = server.As("{'role': 'editor'}");
        using var events = await EventReader.OpenAsync(server, "orders", Tokens.For("{}"));

        Assert.Equal(2, (await editor.FilterAsync("orders", "customer.name", "eq", "\"Quiet Books\"")).RowCount);
        Assert.Equal(3, (await editor.PostAsync(PathOf("rows"), new { customer_id = 1, note = "third" }))["id"].GetInt32());
        await events.ExpectAsync("insert [3]");
        Assert.Equal(204, (await editor.SendAsync(HttpMethod.Delete, PathOf("rows/1"))).Status);

        var bulk = new { action = "update", all = true, expect = 2, values = new { note = "sent" } };
        Assert.Equal(2, (await editor.PostAsync(PathOf("bulk"), bulk))["count"].GetInt32());
        using var file = new StringContent("customer_id,note\n1,imported", Encoding.UTF8, "text/csv");
        Assert.Equal(1, (await editor.PostAsync(PathOf("import"), file))["inserted"].GetInt32());

        var saved = await editor.SaveAsync("note = 'sent'", "orders");
        Assert.Equal([2, 3], (await editor.FilterAsync("orders", new { saved })).Ids);
        Assert.Contains("4,1,imported", (await editor.GetAsync(PathOf("export"))).Text);
    }

    [Fact]
    public async Task The_least_grants_are_enough_to_print_a_change_log_s_script_and_to_read_the_log()
    {
        await using var database = await TestDatabase.CreateBareAsync(Tables);
        var connection = await GrantAsync(database);
        var cancellation = TestContext.Current.CancellationToken;
        await database.ExecuteAsync(await TrackCommand.WriteAsync(["orders"], connection, Settings, removes: false, cancellation));
        await using var server = await TestServer.StartAsync(connection, Settings);
        using var events = await EventReader.OpenAsync(server, "orders", Tokens.For("{}"));

        await database.ExecuteAsync("update orders set note = 'from outside' where id = 2");

        await events.ExpectAsync("update [2]");
        Assert.True((await server.As("{}").GetAsync(PathOf("")))["tracked"].GetBoolean());
    }

    private static string Block(string language) => Blocks.Single(block => block.Language == language).Code;

    private static string PathOf(string route) => TestServer.PathOf("orders", route);

    /// <summary>Runs the page's SQL and gives the new role's connection. Roles belong to the cluster, so its name is made unique.</summary>
    private static async Task<string> GrantAsync(TestDatabase database)
    {
        var role = $"server_of_{database.Name}";
        var grants = Block("sql")
            .Replace("grid_server", role, StringComparison.Ordinal)
            .Replace("database shop", $"database {database.Name}", StringComparison.Ordinal);
        await database.ExecuteAsync($"revoke all on database {database.Name} from public; {grants}");
        return new NpgsqlConnectionStringBuilder(database.ConnectionString) { Username = role, Password = "secret" }.ConnectionString;
    }
}
