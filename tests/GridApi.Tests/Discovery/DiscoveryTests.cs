using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Server.Hosting;
using GridApi.Tests.Access;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Discovery;

public class DiscoveryTests(Cinema cinema) : IClassFixture<Cinema>
{
    private readonly TestServer server = cinema.Server;

    [Fact]
    public async Task Schemas_are_served_in_order_and_grids_adjust_and_add()
    {
        await using var served = await TestServer.StartAsync(cinema.Database, """
            {"schemas": ["sales", "HR"], "defaults": {"fields": {"pin": {"hidden": true}}, "defaultSort": "-name"},
             "grids": {"person": {"fields": {"pin": {"label": "PIN"}}}, "rota": {"table": "shift"}, "film": {}}}
            """);

        Assert.Equal(["film", "hr.person", "person", "rota", "shift"], await NamesAsync(served));
        Json.AssertEqual("""[{"id":1,"name":"Pat"}]""", (await served.QueryAsync("person"))["rows"]);
        Assert.Equal([5], (await served.FilterAsync("shift", "person.name", "eq", "\"Pat\"")).Ids);
        (await served.FilterAsync("hr.person", "pin", "isNull")).AssertInvalid();
    }

    [Theory]
    [InlineData("""["sales", "HR"]""", "sales")]
    [InlineData("""["sales"]""", null)]
    public async Task The_list_names_a_schema_only_among_several_served_ones(string schemas, string? ofPerson)
    {
        await using var served = await TestServer.StartAsync(cinema.Database, $$$"""{"schemas": {{{schemas}}}, "grids": {"film": {} }}""");

        var listed = (await served.GetAsync("/api/v1/grids"))["grids"].EnumerateArray().ToDictionary(
            grid => grid.GetProperty("name").GetString()!, grid => grid.TryGetProperty("schema", out var schema) ? schema.GetString() : null);
        Assert.Equal(ofPerson, listed["person"]);
        Assert.Null(listed["film"]);
    }

    [Fact]
    public async Task A_decimal_field_has_the_scale_that_its_column_declares()
    {
        await using var database = await TestDatabase.CreateBareAsync("create table a (b numeric(12, 2), c numeric, d money, e varchar(9))");
        await using var served = await TestServer.StartAsync(database);

        var fields = (await served.GetAsync("/api/v1/grids/a"))["fields"].EnumerateArray();
        Assert.Equal(["2", "null", "2", "null"], fields.Select(field => field.GetProperty("scale").GetRawText()));
    }

    [Fact]
    public async Task A_restricted_table_is_not_served_again_under_its_own_name_nor_once_its_grid_is_closed()
    {
        await using var database = await TestDatabase.CreateBareAsync("create table a (id int, pin int); create table b (id int, pin int)");
        await using var served = await TestServer.StartAsync(database, """
            {"schemas": "*", "schemaPollSeconds": 0.1, "grids": {
              "renamed": {"table": "a", "fields": {"pin": {"hidden": true}}}, "b": {"fields": {"pin": {"hidden": true}}}}}
            """);
        Assert.Equal(["b", "renamed"], await NamesAsync(served));

        await database.ExecuteAsync("alter table a rename pin to code; alter table b rename pin to code; create table c (id int)");
        for (var tries = 0; !(await NamesAsync(served)).Contains("c") && tries < 200; tries++)
        {
            await Task.Delay(50, TestContext.Current.CancellationToken);
        }

        Assert.Equal(["c"], await NamesAsync(served));
    }

    [Fact]
    public async Task The_start_names_what_it_skips_with_the_cure()
    {
        var (role, connection) = await cinema.Database.CreateRoleAsync();
        await cinema.Database.ExecuteAsync(
            $"grant usage on schema sales, hr, api to {role}; grant select on sales.person, hr.person, api.people to {role}");
        var options = new ServerOptions { Connection = connection + ";Search Path=sales,hr", Urls = "http://127.0.0.1:0" };
        await using var started = await GridServer.StartAsync(options with { Settings = """{"defaults": {"editable": true}}""" });

        Assert.Collection(
            started.Skipped,
            line => Assert.Contains("api (1 table). Serve one with --schema api", line),
            line => Assert.Contains("hr.person. Name the schemas with --schema", line),
            line => Assert.Contains("shift. Grant it SELECT", line),
            line => Assert.Contains("cannot write to them: person.", line));
    }

    [Theory]
    [InlineData("""{"schemas": ["sale"]}""", "schemas[0]: Unknown schema 'sale'. Did you mean 'sales'?")]
    [InlineData("""{"defaults": {"key": "id"}}""", "defaults.key")]
    [InlineData("""{"defaults": {"roles": {"read": ["staff"]}}}""", "defaults.roles: Roles come from a token")]
    [InlineData("""{"grids": {"film": {"display": "titel"}}}""", "display: Unknown field 'titel'")]
    [InlineData("""{"grids": {"film": {"fields": {"plot": {"textSearchConfig": "englsh"}}}}}""", "Did you mean 'english'?")]
    [InlineData("""{"grids": {"film": {"fields": {"id": {"textSearchConfig": "english"}}}}}""", "is for text and tsvector")]
    [InlineData(
        """{"grids": {"language": {}, "film": {"fields": {"language_id": {"hidden": true}, "in": {"path": "language.name"}}}}}""",
        """is hidden, so it gives no relation. Declare one: "relations": { "language": { "grid": "language", "on": { "language_id": "id" """)]
    public async Task A_wrong_setting_names_its_place_and_its_cure(string settings, string words) =>
        Assert.Contains(words.Trim(), (await Assert.ThrowsAsync<SetupException>(() => TestServer.StartAsync(cinema.Database, settings))).Message);

    [Fact]
    public async Task Defaults_make_editable_what_has_a_key_and_a_unique_index_is_one()
    {
        Assert.False((await DescribeAsync("sequel"))["editable"].GetBoolean());
        Assert.False((await DescribeAsync("listing"))["editable"].GetBoolean());
        Json.AssertEqual("""["film_id","actor_id"]""", (await DescribeAsync("film_actor"))["key"]);

        var saved = await server.SendAsync(
            HttpMethod.Patch, TestServer.PathOf("film_actor", "rows/[1,2]"), System.Net.Http.Json.JsonContent.Create(new { billing = 3 }));
        Assert.Equal(3, saved["billing"].GetInt32());
    }

    [Theory]
    [InlineData("showing", "film.title = 'Gamma'", new[] { 7 })]
    [InlineData("listing", "\"spoken {in}.name\" = 'Italian'", new[] { 2 })]
    [InlineData("poster", "tongue.name = 'English'", new[] { 1, 3 })]
    [InlineData("film", "actor ANY (last_name = 'Birch')", new[] { 1, 2 })]
    [InlineData("actor", "film NONE", new[] { 3 })]
    [InlineData("film", "next_id_through_sequel ANY (title = 'Gamma')", new[] { 1 })]
    [InlineData("actor", "profile.bio = 'art'", new[] { 2 })]
    [InlineData("actor", "profile NONE", new[] { 3 })]
    public async Task Relations_are_found_on_partitions_and_through_views_junctions_and_unique_keys(string grid, string filter, int[] ids) =>
        Assert.Equal(ids, (await server.QueryAsync(grid, new { filter, sort = "id" })).Ids);

    [Fact]
    public async Task A_one_to_one_relation_sorts_and_a_view_s_expressions_give_no_relation()
    {
        Assert.Equal([3, 2, 1], (await server.WalkAsync("actor", new { sort = "profile.bio" }, 1)).Ids);
        Assert.DoesNotContain((await DescribeAsync("poster"))["relations"].EnumerateArray(), each => NameOf(each) == "top");
    }

    [Fact]
    public async Task A_schema_of_views_has_the_relations_of_its_tables()
    {
        await using var served = await TestServer.StartAsync(cinema.Database, """{"schemas": ["api"]}""");

        Assert.Equal([5], (await served.FilterAsync("shifts", "person.name", "eq", "\"Pat\"")).Ids);
        Assert.Equal([1], (await served.FilterAsync("people", "shifts", "any")).Ids);
    }

    [Fact]
    public async Task A_junction_s_row_filter_holds_in_its_relation()
    {
        await using var served = await TestServer.StartAsync(cinema.Database, Cinema.Restricted);

        Assert.Equal([1], (await served.As("{}").FilterAsync("film", "actor", "any")).Ids);
    }

    [Fact]
    public async Task The_description_has_comments_choices_lengths_and_junctions()
    {
        var film = await DescribeAsync("film");
        var fields = film["fields"].EnumerateArray().ToDictionary(NameOf);
        string Options(string field) => string.Join('|', fields[field].GetProperty("options").EnumerateArray()
            .Select(option => option.GetProperty("value").GetRawText()));

        Assert.Equal("What we show", film["description"].GetString());
        Assert.Equal("title", film["display"].GetString());
        Assert.Equal("No spoilers", fields["plot"].GetProperty("description").GetString());
        Assert.Equal("\"new\"|\"it's\"|\"a, b\"", Options("state").Replace("\\u0027", "'", StringComparison.Ordinal));
        Assert.Equal("-1|1|2", Options("stars"));
        Assert.Equal("\"A\"|\"B\"", Options("grade"));
        Assert.Equal("", Options("tag"));
        Assert.Equal(5, fields["state"].GetProperty("maxLength").GetInt32());
        Assert.Equal(9, fields["tag"].GetProperty("maxLength").GetInt32());
        Assert.Equal("english", fields["fts"].GetProperty("textSearchConfig").GetString());
        Json.AssertEqual(
            """{"name":"actor","grid":"actor","many":true,"through":"film_actor","via":["film_actor","actor_id"],"on":null}""",
            film["relations"].EnumerateArray().Single(each => NameOf(each) == "actor"));
    }

    [Fact]
    public async Task A_table_under_a_migration_does_not_hold_up_the_start()
    {
        await using var database = await TestDatabase.CreateBareAsync("create table t (id int primary key, s text check (s in ('a', 'b')))");
        await using var migration = await database.OpenAsync();
        await using var command = new Npgsql.NpgsqlCommand("begin; lock table t", migration);
        await command.ExecuteNonQueryAsync(TestContext.Current.CancellationToken);

        await using var served = await TestServer.StartAsync(database, """{"defaults": {"editable": true}}""");
        Assert.True((await served.GetAsync(TestServer.PathOf("t")))["editable"].GetBoolean());
    }

    [Fact]
    public async Task A_whole_uuid_in_the_search_finds_its_row() =>
        Assert.Equal([1], (await server.QueryAsync("film", new { search = "A0EEBC99-9c0b-4ef8-bb6d-6bb9bd380a11" })).Ids);

    [Fact]
    public async Task Starter_settings_take_one_line_for_each_grid()
    {
        await using var text = new StringWriter();
        var skipped = await StarterSettings.WriteAsync(cinema.Database.ConnectionString, text, schemas: ["sales", "hr"]);
        await using var served = await TestServer.StartAsync(cinema.Database, text.ToString());

        Assert.Contains("""    "person": {"table":"sales.person","display":"name"},""", text.ToString());
        Assert.Equal(["hr.person", "person", "shift"], await NamesAsync(served));
        Assert.Contains("api (2 tables)", Assert.Single(skipped));
    }

    private static string NameOf(JsonElement item) => item.GetProperty("name").GetString()!;

    private static async Task<List<string>> NamesAsync(TestServer server) =>
        [.. (await server.GetAsync("/api/v1/grids"))["grids"].EnumerateArray().Select(NameOf)];

    private Task<Reply> DescribeAsync(string grid) => server.GetAsync(TestServer.PathOf(grid));
}
