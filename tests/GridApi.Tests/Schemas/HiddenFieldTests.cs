using GridApi.Tests.Harness;

namespace GridApi.Tests.Schemas;

public sealed class HiddenFieldTests(HiddenFieldTests.Data data) : IClassFixture<HiddenFieldTests.Data>
{
    private static readonly string[] Grids = ["staff", "listed", "keyless"];

    [Theory]
    [InlineData("""{"filter":{"field":"secret","op":"isNull"}}""", "filter.field")]
    [InlineData("""{"filter":{"field":"name","op":"eq","value":{"field":"secret"}}}""", "filter.value.field")]
    [InlineData("""{"sort":[{"field":"secret"}]}""", "sort[0].field")]
    [InlineData("""{"fields":["name","secret"]}""", "fields[1]")]
    [InlineData("""{"search":"a","searchFields":["secret"]}""", "searchFields[0]")]
    public async Task A_hidden_field_is_refused_exactly_as_an_unknown_one(string query, string path)
    {
        foreach (var grid in Grids)
        {
            var hidden = await data.Server.QueryAsync(grid, query);
            var unknown = await data.Server.QueryAsync(grid, query.Replace("secret", "sekret"));

            hidden.AssertInvalid(path, "secret");
            Assert.Equal(
                hidden.Body.GetProperty("errors").GetRawText().Replace("secret", "sekret"),
                unknown.Body.GetProperty("errors").GetRawText());
        }
    }

    [Fact]
    public async Task Nothing_shows_or_searches_a_hidden_field()
    {
        foreach (var grid in Grids)
        {
            Assert.Empty((await data.Server.QueryAsync(grid, new { search = "hunter" })).Rows);
            Assert.DoesNotContain("secret", (await data.Server.GetAsync(TestServer.PathOf(grid))).Text, StringComparison.OrdinalIgnoreCase);
            Json.AssertEqual("""[{"id":1,"name":"Ann"},{"id":2,"name":"Bob"}]""", (await data.Server.WalkAsync(grid, "{}", 1))["rows"]);
        }

        Json.AssertEqual("""{"id":1,"name":"Ann"}""", (await data.Server.GetAsync("/api/v1/grids/staff/rows/1")).Body);
    }

    [Theory]
    [InlineData("""{"filter":{"field":"name","op":"isNull"}}""", "filter.field")]
    [InlineData("""{"filter":{"field":"secret","op":"eq","value":{"field":"name"}}}""", "filter.value.field")]
    [InlineData("""{"sort":[{"field":"name"}]}""", "sort[0].field")]
    public async Task A_field_may_forbid_filters_and_sorts(string query, string path) =>
        (await data.Server.QueryAsync("fixed", query)).AssertInvalid(path, "name");

    [Fact]
    public async Task A_table_that_the_settings_leave_out_does_not_exist() =>
        (await data.Server.QueryAsync("staff_view")).AssertProblem(404, "not_found");

    public sealed class Data() : ServedDatabase(
        """
        create table staff (secret text, id int primary key, name text);
        insert into staff values ('hunter2', 1, 'Ann'), ('hunter1', 2, 'Bob');
        create view staff_view as table staff;
        """,
        """
        {"grids": {
            "staff": {"fields": {"secret": {"hidden": true}}},
            "listed": {"table": "staff", "onlyListedFields": true, "fields": {"id": {}, "name": {}}},
            "keyless": {"table": "staff_view", "fields": {"secret": {"hidden": true}}},
            "fixed": {"table": "staff", "fields": {"name": {"filterable": false, "sortable": false}}}}}
        """);
}
