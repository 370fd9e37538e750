using GridApi.Tests.Harness;

namespace GridApi.Tests.Schemas;

public sealed class RelationKindTests(RelationKindTests.Data data) : IClassFixture<RelationKindTests.Data>
{
    [Theory]
    [InlineData("plain")]
    [InlineData("viewed")]
    [InlineData("stored")]
    [InlineData("split")]
    [InlineData("remote")]
    [InlineData("remote_parts")]
    [InlineData("only_unique")]
    public async Task Every_kind_of_relation_is_filtered_sorted_and_walked(string grid)
    {
        var reply = await data.Server.WalkAsync(grid, """{"filter":{"field":"id","op":"ne","value":3},"sort":["-n","id"]}""", 2);

        Assert.Equal([2, 5, 1, 4, 6], reply.Ids);
        Assert.Equal(5, reply.RowCount);
    }

    [Fact]
    public async Task The_grids_are_the_relations_with_columns_on_the_search_path()
    {
        var names = (await data.Server.GetAsync("/api/v1/grids"))["grids"].EnumerateArray().Select(grid => $"{grid.GetProperty("name")}");

        // Another test drops one.
        Assert.Equal(
            "failing only_unique plain raising remote remote_parts split stored twofold unfilled viewed wide writing".Split(' '),
            names.Except(["dropped"]).Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task A_relation_may_have_the_most_columns_there_can_be() =>
        Assert.Equal(1600, (await data.Server.WalkAsync("wide", new { sort = new[] { "c7" } }, 1)).Rows[1].GetPropertyCount());

    [Theory]
    [InlineData("unfilled")]
    [InlineData("failing")]
    [InlineData("raising")]
    [InlineData("twofold")]
    [InlineData("writing")]
    [InlineData("dropped")]
    public async Task A_relation_that_cannot_be_read_is_a_problem_without_SQL(string grid)
    {
        await data.Database.ExecuteAsync("drop table if exists dropped");

        var reply = await data.Server.QueryAsync(grid);

        Assert.Equal("application/problem+json", reply.MediaType);
        Assert.DoesNotContain("select", reply.Text, StringComparison.OrdinalIgnoreCase);
    }

    public sealed class Data() : ServedDatabase("""
        create table plain (id int primary key, n int);
        insert into plain select id, id % 3 from generate_series(1, 6) id;
        create view viewed as table plain;
        create materialized view stored as table plain;
        create table only_unique (id int unique, n int);
        insert into only_unique table plain;
        create table split (id int primary key, n int) partition by range (id);
        create table split_low partition of split for values from (1) to (4);
        create table split_rest partition of split default;
        insert into split table plain;

        create extension file_fdw;
        create server files foreign data wrapper file_fdw;
        create foreign table remote (id int, n int) server files options (format 'csv', program 'printf "1,1\n2,2\n3,0\n4,1\n5,2\n6,0\n"');
        create table remote_parts (id int, n int) partition by range (id);
        create foreign table remote_part partition of remote_parts default
            server files options (format 'csv', program 'printf "1,1\n2,2\n3,0\n4,1\n5,2\n6,0\n"');

        create table bare as select from generate_series(1, 2);
        do $$ begin
            execute (select format('create view wide as select %s from generate_series(1, 2) n', string_agg('n::numeric as c' || c, ','))
                from generate_series(1, 1600) c);
        end $$;
        create materialized view unfilled as table plain with no data;
        create view failing as select 1 / n as id from plain;
        create function refuse() returns int language plpgsql as $$ begin raise 'select nothing'; end $$;
        create view raising as select refuse() as id;
        create view twofold as select (select id from plain);
        create sequence tickets;
        create view writing as select nextval('tickets') as id;
        create table dropped (id int);
        create schema elsewhere create table unseen (id int);
        """);
}
