using GridApi.Tests.Editing;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Access;

public sealed class PolicyDefaultTests(PolicyDefaultTests.Notes notes) : IClassFixture<PolicyDefaultTests.Notes>
{
    private TestServer Ann => notes.Server.As("{'tenant': 'ab'}");

    [Theory]
    [InlineData(1, "shown", "")]
    [InlineData(2, "shown", ", 'tenant': null")]
    [InlineData(3, "shown", ", 'tenant': 'ab'")]
    [InlineData(4, "hidden", "")]
    [InlineData(5, "locked", "")]
    public async Task A_new_row_gets_the_tenant_that_the_policy_requires(int id, string grid, string more)
    {
        Assert.Equal(201, (await Ann.InsertAsync(grid, $"{{'id': {id}{more}}}")).Status);
        Assert.Equal("ab", await notes.Database.ScalarAsync<string>("select tenant from notes where id = $1", id));
    }

    [Fact]
    public async Task Every_equality_is_filled_in_a_batch_and_before_a_default()
    {
        Assert.Equal([6], (await Ann.ChangeAsync("mine", "{'action': 'insert', 'values': {'id': 6}}")).Ids);
        var stored = await notes.Database.ScalarAsync<string>("select concat_ws(' ', tenant, who, kind) from notes where id = 6");
        Assert.Equal("ab ann 2", stored);
    }

    [Fact]
    public async Task The_stored_row_is_still_held_to_the_policy()
    {
        (await Ann.InsertAsync("shown", "{'id': 20, 'tenant': 'cd'}")).AssertProblem(403, "forbidden");
        (await Ann.InsertAsync("hidden", "{'id': 21, 'who': 'moved'}")).AssertProblem(403, "forbidden");
        Assert.Empty(await notes.Database.ListAsync<int>("select id from notes where id in (20, 21)"));
    }

    [Fact]
    public async Task What_the_policy_leaves_open_must_be_sent()
    {
        var both = notes.Server.As("{'tenant': ['ab', 'cd']}");
        (await both.InsertAsync("labels", "{'id': 1}")).AssertCells("tenant");
        (await Ann.InsertAsync("either", "{'id': 1}")).AssertCells("tenant");
        Assert.Equal((false, true), (await IsRequiredAsync(Ann), await IsRequiredAsync(both)));

        static async Task<bool> IsRequiredAsync(TestServer caller) =>
            (await caller.GetAsync(TestServer.PathOf("labels")))["fields"][1].GetProperty("required").GetBoolean();
    }

    [Fact]
    public async Task A_claim_that_does_not_fit_names_no_hidden_field()
    {
        var reply = await notes.Server.As("{'tenant': 'too long'}").InsertAsync("hidden", "{'id': 30}");
        reply.AssertCells("$");
        Assert.DoesNotContain("tenant", reply.Text, StringComparison.Ordinal);
    }

    public sealed class Notes() : ServedDatabase(
        """
        create table notes (id int primary key, tenant varchar(2) not null, who text, kind int default 1);
        create table labels (id int primary key, tenant text not null);
        create function move() returns trigger language plpgsql as $$ begin new.tenant = 'zz'; return new; end $$;
        create trigger move before insert on notes for each row when (new.who = 'moved') execute function move();
        """,
        Writes.Quoted($$"""
            { {{Tokens.Auth}}, 'grids': {
              'shown': { {{Own}} },
              'hidden': { {{Own}}, 'fields': { 'tenant': { 'hidden': true } } },
              'locked': { {{Own}}, 'fields': { 'tenant': { 'roles': { 'write': [] } } } },
              'mine': { 'table': 'notes', 'editable': true, 'rowFilter': { 'and': [{{Tenants.ByTenant}},
                { 'field': 'who', 'op': 'in', 'value': { 'claim': 'sub' } }, { 'field': 'kind', 'op': 'eq', 'value': 2 }] } },
              'labels': { 'editable': true, 'rowFilter': {{Tenants.ByTenant}} },
              'either': { 'table': 'labels', 'editable': true,
                'rowFilter': { 'or': [{{Tenants.ByTenant}}, { 'field': 'id', 'op': 'eq', 'value': 7 }] } } } }
            """))
    {
        private const string Own = $"'table': 'notes', 'editable': true, 'rowFilter': {Tenants.ByTenant}";
    }
}
