using GridApi.Core.Errors;
using GridApi.Tests.Access;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Editing;

[Collection(nameof(Office))]
public sealed class RuleTests(Office office)
{
    private TestServer Server => office.Server;

    [Theory]
    [InlineData("name", "null", "needs a value")]
    [InlineData("name", "' '", "needs a value")]
    [InlineData("name", "'Annabel'", "at most 5")]
    [InlineData("name", "'root'", "That name is kept.")]
    [InlineData("name", "'spy'", "does not allow")]
    [InlineData("state", "null", "needs a value")]
    [InlineData("age", "15", "16 or more")]
    [InlineData("age", "100", "99.5 or less")]
    [InlineData("born", "'1899-12-31'", "1900-01-01 or later")]
    [InlineData("born", "'-infinity'", "1900-01-01 or later")]
    [InlineData("code", "'aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa'", "matches (a+)+b")]
    [InlineData("code", "'abc'", "matches")]
    [InlineData("id", "0", "read-only")]
    [InlineData("twice", "1", "read-only")]
    [InlineData("next", "1", "read-only")]
    [InlineData("team", "'x'", "read-only")]
    [InlineData("hired", "null", "read-only")]
    [InlineData("bonus", "1", "read-only in the row's present state")]
    [InlineData("team_id", "404", "no such row")]
    [InlineData("boss", "-1", "no such row")]
    [InlineData("low", "11", "does not allow this value")]
    [InlineData("high", "0", "combination of Low, High")]
    public async Task A_broken_rule_is_reported_at_its_cell_and_names_nothing_hidden(string field, string value, string words)
    {
        var id = await office.HireAsync("'low': 1, 'team_id': 2");

        var reply = await Server.PatchAsync("staff", id, $"{{'{field}': {value}}}");

        reply.AssertCells(field);
        Assert.Contains(words, reply.Body.GetProperty("errors").GetProperty(field)[0].GetString());
        Assert.DoesNotContain("salary", reply.Text, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public async Task Values_on_the_bounds_pass() => Assert.Equal(
        201, (await Server.InsertAsync("staff", "{'name': '😀😀😀😀😀', 'age': 16, 'born': '1900-01-01', 'code': 'aab'}")).Status);

    [Fact]
    public async Task All_faults_of_a_row_come_at_once()
    {
        (await Server.InsertAsync("staff", "{'age': 3, 'bonus': 0.001, 'id': 4, 'seen': 'soon'}"))
            .AssertCells("name", "age", "bonus", "id", "seen");
        (await Server.PatchAsync("staff", await office.HireAsync(), "{'age': 3, 'bonus': 1}")).AssertCells("age", "bonus");
    }

    [Fact]
    public async Task Duplicates_overlaps_and_rows_still_referred_to_are_conflicts()
    {
        var boss = await office.HireAsync("'email': 'taken@example.org', 'team_id': 1");
        await office.HireAsync($"'boss': {boss}");
        await Server.InsertAsync("slots", "{'during': '[1,5)'}");

        var duplicate = await Server.InsertAsync("staff", "{'name': 'Bea', 'email': 'TAKEN@example.org'}");

        duplicate.AssertProblem(409, "conflict", "email", "already");
        Assert.DoesNotContain("taken", duplicate.Text);
        (await Server.InsertAsync("slots", "{'during': '[4,9)'}")).AssertProblem(409, "conflict", "during");
        (await Server.DeleteAsync("teams", 1)).AssertProblem(409, "conflict", null, "still refer");
        (await Server.DeleteAsync("staff", boss, "?dryRun=true")).AssertProblem(409, "conflict", null, "still refer");
    }

    [Fact]
    public async Task EditableWhen_is_tried_on_the_row_as_it_is_stored()
    {
        var id = await office.HireAsync("'team_id': 1");

        Assert.Equal(2, (await Server.PatchAsync("staff", id, "{'bonus': 2, 'state': 'archived'}"))["bonus"].GetDouble());
        (await Server.PatchAsync("staff", id, "{'state': 'new'}")).AssertProblem(403, "forbidden");
        (await Server.DeleteAsync("staff", id)).AssertProblem(403, "forbidden");
    }

    [Fact]
    public async Task The_description_says_what_is_editable_and_by_which_rules()
    {
        var grid = await Server.GetAsync(TestServer.PathOf("staff"));
        var fields = grid["fields"].EnumerateArray().ToDictionary(field => field.GetProperty("name").GetString()!);

        Assert.True(grid["editable"].GetBoolean() && grid["insertable"].GetBoolean() && grid["deletable"].GetBoolean());
        Assert.Equal("state", grid["editableWhen"].GetProperty("field").GetString());
        Assert.Equal(
            ["hired", "id", "next", "team", "twice"],
            fields.Keys.Where(name => !fields[name].GetProperty("editable").GetBoolean()).Order());
        Assert.Equal(["name"], fields.Keys.Where(name => fields[name].GetProperty("required").GetBoolean()));
        Json.AssertEqual("""{"min": 16, "max": 99.5}""", fields["age"].GetProperty("validate"));
        Assert.False((await Server.GetAsync(TestServer.PathOf("fixed")))["editable"].GetBoolean());
    }

    [Theory]
    [InlineData("'loose': {'editable': true}", "grids.loose.editable")]
    [InlineData("'totals': {'editable': true, 'key': 'team_id'}", "cannot write")]
    [InlineData("'teams': {'fields': {'name': {'editable': true}}}", "grids.teams.editable")]
    [InlineData("'teams': {'editable': true, 'editableWhen': {'and': []}}", "grids.teams.editableWhen")]
    [InlineData("'teams': {'editable': true, 'editableWhen': 'nmae = 1'}", "Did you mean 'name'")]
    [InlineData("'staff': {'editable': true, 'fields': {'twice': {'editable': true}}}", "generated")]
    [InlineData("'teams': {'editable': true, 'fields': {'name': {'validate': {'min': 1}}}}", "validate.min")]
    [InlineData("'teams': {'editable': true, 'fields': {'id': {'validate': {'min': 2, 'max': 1}}}}", "validate.max")]
    [InlineData("'teams': {'editable': true, 'fields': {'name': {'validate': {'pattern': 'a)(b'}}}}", "validate.pattern")]
    [InlineData("'teams': {'editable': true, 'fields': {'name': {'validate': {'pattern': '(?=a)a'}}}}", "linear time")]
    public async Task A_setting_that_cannot_hold_stops_the_start(string grid, string words) => Assert.Contains(
        words,
        (await Assert.ThrowsAsync<SetupException>(
            () => TestServer.StartAsync(office.Database, Writes.Quoted($"{{'grids': {{{grid}}}}}")))).Message);

    [Fact]
    public async Task The_database_roles_grants_decide_what_is_editable()
    {
        var (role, connection) = await office.Database.CreateRoleAsync();
        var settings = Writes.Quoted("{'grids': {'staff': {'editable': true}}}");
        await office.Database.ExecuteAsync($"grant select (id, name, age) on staff to {role}");
        await Assert.ThrowsAsync<SetupException>(() => TestServer.StartAsync(connection, settings));
        await office.Database.ExecuteAsync($"grant update (age) on staff to {role}");
        await using var server = await TestServer.StartAsync(connection, settings);
        var id = await office.HireAsync();

        Assert.Equal(20, (await server.PatchAsync("staff", id, "{'age': 20}"))["age"].GetInt32());
        (await server.PatchAsync("staff", id, "{'name': 'Bea'}")).AssertCells("name");
        (await server.DeleteAsync("staff", id)).AssertProblem(403, "forbidden");
    }

    [Fact]
    public async Task Partitions_and_views_with_triggers_are_editable_and_their_constraints_find_their_cells()
    {
        await office.Database.ExecuteAsync("""
            create table parts (id int primary key, n int check (n > 0)) partition by hash (id);
            create table parts_all partition of parts for values with (modulus 1, remainder 0);
            create view doubled as select id, n * 2 as n from parts;
            create function halve() returns trigger language plpgsql as $$ begin
                update parts set n = new.n / 2 where id = old.id; return new; end $$;
            create trigger halve instead of update on doubled for each row execute function halve();
            """);
        await using var server = await TestServer.StartAsync(
            office.Database, Writes.Quoted("{'grids': {'parts': {'editable': true}, 'doubled': {'editable': true, 'key': 'id'}}}"));

        (await server.InsertAsync("parts", "{'id': 1, 'n': 0}")).AssertCells("n");
        Assert.Equal(201, (await server.InsertAsync("parts", "{'id': 1, 'n': 1}")).Status);
        (await server.InsertAsync("parts", "{'id': 1, 'n': 1}")).AssertProblem(409, "conflict", "id");
        (await server.PatchAsync("doubled", 1, "{'n': 1}")).AssertCells("n");
        Assert.Equal(8, (await server.PatchAsync("doubled", 1, "{'n': 9}"))["n"].GetInt32());
    }

    [Fact]
    public async Task A_row_outside_the_filter_cannot_hide_behind_a_visible_one_with_its_key()
    {
        await office.Database.ExecuteAsync("create table notes (k int, v int); insert into notes values (1, 1)");
        await using var server = await TestServer.StartAsync(
            office.Database,
            Writes.Quoted("{'grids': {'notes': {'editable': true, 'key': 'k', 'rowFilter': {'field': 'v', 'op': 'eq', 'value': 1}}}}"));

        (await server.InsertAsync("notes", "{'k': 1, 'v': 2}")).AssertProblem(409, "conflict");
        Assert.Equal([1], await office.Database.ListAsync<int>("select v from notes"));
    }

    [Theory]
    [InlineData("staff")]
    [InlineData("adults")]
    public async Task Roles_and_the_row_filter_hold_for_writes(string table)
    {
        await using var server = await TestServer.StartAsync(office.Database, Writes.Quoted($$"""
            { {{Tokens.Auth}}, 'grids': { 'people': {
              'table': '{{table}}', 'key': 'id', 'editable': true, 'roles': { 'write': ['editor'] }, 'editableWhen': 'pay < 50',
              'rowFilter': { 'field': 'name', 'op': 'eq', 'value': { 'claim': 'sub' } },
              'fields': { 'pay': { 'sql': 'salary', 'roles': { 'read': ['hr'] } }, 'seen': { 'roles': { 'write': ['hr'] } } } } } }
            """));
        var (id, ann) = (await office.HireAsync("'age': 30"), server.As("{'sub': 'Ann', 'role': 'editor'}"));

        (await server.As("{'sub': 'Ann'}").PatchAsync("people", id, "{'age': 31}")).AssertProblem(403, "forbidden");
        (await server.As("{'sub': 'Ann'}").DeleteAsync("people", id)).AssertProblem(403, "forbidden");
        (await server.As("{'sub': 'Bea', 'role': 'editor'}").DeleteAsync("people", id)).AssertProblem(404, "not_found");
        (await ann.PatchAsync("people", id, "{'name': 'Bea'}")).AssertProblem(403, "forbidden");
        (await ann.InsertAsync("people", "{'name': 'Bea', 'age': 30}")).AssertProblem(403, "forbidden");
        (await ann.PatchAsync("people", id, "{'seen': '2024-01-01'}")).AssertProblem(403, "forbidden", "seen");
        var version = (await ann.RowAsync("people", id)).Version();
        Assert.NotEqual(version, (await ann.PatchAsync("people", id, new { age = 31, _version = version })).Version());
        await office.Database.ExecuteAsync($"update staff set salary = 60 where id = {id}");
        (await ann.PatchAsync("people", id, "{'age': 32}")).AssertProblem(403, "forbidden");
        Assert.DoesNotContain("pay", (await ann.GetAsync(TestServer.PathOf("people"))).Text);
    }
}
