using GridApi.Tests.Harness;

namespace GridApi.Tests.Filters;

public sealed class SearchTests(SearchTests.Data data) : IClassFixture<SearchTests.Data>
{
    [Theory]
    [InlineData("places", """{"search":"PARIS"}""", 1, 2, 4)]
    [InlineData("places", """{"search":"  texas \t paris "}""", 2)]
    [InlineData("places", """{"search":"parisfrance"}""")]
    [InlineData("places", """{"search":"100%"}""", 4)]
    [InlineData("places", """{"search":"_"}""")]
    [InlineData("places", """{"search":"montreal"}""")]
    [InlineData("places", """{"search":"42"}""")]
    [InlineData("places", """{"search":" "}""", 1, 2, 3, 4)]
    [InlineData("places", """{"search":"paris","searchFields":["note"]}""", 4)]
    [InlineData("places", """{"search":"paris","filter":{"field":"id","op":"gt","value":1}}""", 2, 4)]
    [InlineData("places", """{"filter":{"not":{"search":"paris texas"}}}""", 1, 3, 4)]
    [InlineData("places", """{"filter":{"or":[{"search":"france"},{"search":"montréal"},{"search":""}]}}""", 1, 3)]
    [InlineData("tuned", """{"search":"paris"}""", 1, 2)]
    [InlineData("tuned", """{"search":"montreal 42"}""", 3)]
    [InlineData("tuned", """{"filter":{"field":"name","op":"contains","value":"real"}}""", 3)]
    [InlineData("tuned", """{"filter":{"field":"name","op":"contains","value":"real","ignoreAccents":false}}""")]
    [InlineData("tuned", """{"filter":{"field":"name","op":"eq","value":"Montreal"}}""")]
    [InlineData("tuned", """{"filter":{"names":["Paris","Nowhere"]}}""", 1, 2)]
    [InlineData("tuned", """{"filter":{"not":{"names":["Paris"]}}}""", 3, 4)]
    [InlineData("counts", """{"search":"1"}""")]
    public async Task Every_word_is_in_some_searchable_field(string grid, string query, params int[] ids) =>
        Assert.Equal(ids, (await data.Server.QueryAsync(grid, query)).Ids);

    [Fact]
    public async Task Search_fields_only_narrow() =>
        (await data.Server.QueryAsync("tuned", """{"search":"paris","searchFields":["name","note"]}""")).AssertInvalid("searchFields[1]");

    public sealed class Data() : ServedDatabase(
        """
        create table places (id int primary key, name text, note citext, code int);
        insert into places values
            (1, 'Paris', 'France', 1), (2, 'Paris', 'Texas', 2), (3, 'Montréal', null, 42), (4, null, '100% paris', 4);
        create table counts as select 1 as id;
        """,
        """
        {"grids": {"places": {}, "counts": {}, "tuned": {
            "table": "places",
            "fields": {"name": {"searchable": true, "ignoreAccents": true}, "code": {"searchable": true}},
            "filters": {"names": {"field": "name", "op": "in"}}}}}
        """);
}
