using GridApi.Tests.Harness;

namespace GridApi.Tests.Windows;

public sealed class KeylessTests(KeylessTests.Data data) : IClassFixture<KeylessTests.Data>
{
    private readonly TestServer server = data.Server;

    [Theory]
    [InlineData("letters")]
    [InlineData("letters_view")]
    [InlineData("letters_stored")]
    [InlineData("letters_split")]
    [InlineData("letters_inherited")]
    public async Task Equal_rows_each_come_once(string grid)
    {
        Json.AssertEqual("[]", (await server.GetAsync(TestServer.PathOf(grid)))["key"]);
        Assert.Equal("aaab", string.Concat(Letters(await server.WalkAsync(grid, "{}", 1)).Order()));
        Assert.Equal("aaab", Letters(await server.WalkAsync(grid, """{"sort":[{"field":"letter"}]}""", 1)));
        Assert.Equal("baaa", Letters(await server.WalkAsync(grid, """{"sort":[{"field":"letter","direction":"desc"}]}""", 2)));
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("""{"sort":[{"field":"tie"}]}""")]
    public async Task Rows_that_differ_only_in_ways_that_do_not_sort_keep_their_order(string query) =>
        Assert.Equal(60, (await server.WalkAsync("shuffled", query, 7)).Rows.Select(row => row.GetRawText()).Distinct().Count());

    [Fact]
    public async Task Tiles_of_a_keyless_view_line_up()
    {
        var whole = await server.QueryAsync("shuffled");
        var tile = await server.QueryAsync("shuffled", """{"fields":["doc"],"start":20,"end":30}""");

        Assert.Equal(whole.Column("doc")[20..30].Select(doc => doc.GetRawText()), tile.Column("doc").Select(doc => doc.GetRawText()));
        Assert.Equal(["doc"], tile.Rows[0].EnumerateObject().Select(member => member.Name));
    }

    [Fact]
    public async Task No_row_is_fetched_by_key() =>
        Assert.InRange((await server.GetAsync("/api/v1/grids/letters/rows/a")).Status, 400, 404);

    private static string Letters(Reply reply) => string.Concat(reply.Column("letter"));

    public sealed class Data() : ServedDatabase("""
        create table letters (letter text);
        insert into letters values ('a'), ('b'), ('a'), ('a');
        create view letters_view as table letters;
        create materialized view letters_stored as table letters;
        create table letters_split (letter text, part int) partition by list (part);
        create table letters_1 partition of letters_split for values in (1);
        create table letters_2 partition of letters_split for values in (2);
        insert into letters_split values ('a', 1), ('b', 1), ('a', 2), ('a', 2);
        create table letters_inherited (letter text primary key);
        create table letters_child () inherits (letters_inherited);
        insert into letters_inherited values ('a'), ('b');
        insert into letters_child values ('a'), ('a');
        create view shuffled as
            select 1 as tie, json_build_object('n', n % 5) as doc, point(n % 3, 0) as spot,
                (array['a', 'A'])[n % 2 + 1]::citext as word, (array[1.0, 1.00])[n / 31 + 1] * 1234567890123456789 as amount
            from generate_series(1, 60) n order by random();
        """);
}
