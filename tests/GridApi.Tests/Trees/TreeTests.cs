using GridApi.Core.Errors;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Trees;

/// <summary>Roots 1 and 2, an orphan 7, its own parent 8, and a cycle of 10, 11 and 12 with 13 below it.</summary>
public sealed class Folders() : ServedDatabase(
    """
    create table folders (id int primary key, up int8, name text, shape point);
    insert into folders values (1, null, 'usr'), (2, null, 'etc'), (3, 1, 'lib'), (4, 1, 'bin'), (5, 3, 'core'), (6, 1, 'share'),
        (7, 99, 'lost'), (8, 8, 'self'), (9, 8, 'under'), (10, 12, 'ring'), (11, 10, 'loop'), (12, 11, 'knot'), (13, 12, 'tail');
    create view shown as select * from folders where id <> 1;
    create table words (code citext primary key, up varchar(9));
    insert into words values ('A', null), ('b', 'a'), ('c', 'B');
    create table chain as select id, id - 1 as up from generate_series(1, 3000) as id;
    alter table chain add primary key (id);
    """,
    """
    {"grids": {
      "folders": {"tree": {"parent": "up", "label": "name"}, "limits": {"windowRows": 50}},
      "shown": {"key": ["id"], "tree": {"parent": "up"}, "fields": {"up": {"hidden": true}}},
      "words": {"tree": {"parent": "up"}},
      "chain": {"tree": {"parent": "up"}},
      "flat": {"table": "folders"}}}
    """);

public sealed class TreeTests(Folders data) : IClassFixture<Folders>
{
    [Theory]
    [InlineData("folders", """{"parent":null}""", "1:3 2:0 7:0 8:1")]
    [InlineData("folders", """{"parent":1,"sort":"name","fields":["name"]}""", "4:0 3:1 6:0")]
    [InlineData("folders", """{"parent":"1","start":1,"end":2}""", "4:0")]
    [InlineData("folders", """{"parent":8}""", "9:0")]
    [InlineData("folders", """{"parent":99}""", "")]
    [InlineData("folders", """{"parent":1.5}""", "")]
    [InlineData("folders", """{"parent":null,"search":"core"}""", "1:1")]
    [InlineData("folders", """{"parent":1,"search":"core"}""", "3:1")]
    [InlineData("folders", """{"parent":1,"search":"lib"}""", "3:0")]
    [InlineData("folders", """{"parent":null,"search":"tail"}""", "")]
    [InlineData("folders", """{"parent":12,"search":"tail"}""", "10:1 13:0")]
    [InlineData("shown", """{"parent":null}""", "2:0 3:1 4:0 6:0 7:0 8:1")]
    [InlineData("shown", """{"parent":1}""", "")]
    [InlineData("chain", """{"parent":null,"filter":"id = 3000"}""", "1:1")]
    public async Task A_level_has_its_rows_and_their_children(string grid, string query, string expected) =>
        Assert.Equal(expected, Level(await data.Server.QueryAsync(grid, query)));

    [Fact]
    public async Task Without_a_parent_the_rows_are_flat()
    {
        var reply = await data.Server.QueryAsync("folders");

        Assert.Equal(13, reply.RowCount);
        Assert.DoesNotContain("_children", reply.Text);
        Assert.Equal([1, 2, 7, 8], (await data.Server.GetAsync("/api/v1/grids/folders/rows?parent=")).Ids);
    }

    [Fact]
    public async Task Totals_cover_the_matches_at_every_level()
    {
        var reply = await data.Server.QueryAsync(
            "folders", """{"parent":null,"filter":"id IN (4, 5)","aggregates":[{"field":"id","fn":"sum"}]}""");

        Assert.Equal("1:2", Level(reply));
        Json.AssertEqual("""{"id_sum":9}""", reply["totals"]);
    }

    [Fact]
    public async Task Keys_are_equal_as_their_type_has_it() => Json.AssertEqual(
        """[{"code":"b","up":"a","_children":1}]""",
        (await data.Server.QueryAsync("words", """{"parent":"a","filter":"code = 'C'"}"""))["rows"]);

    [Fact]
    public async Task A_cursor_belongs_to_its_level()
    {
        var after = (await data.Server.QueryAsync("folders", new { parent = 1, limit = 1 })).Next;

        (await data.Server.QueryAsync("folders", new { parent = 3, after })).AssertInvalid("after");
    }

    [Theory]
    [InlineData("flat", """{"parent":null}""", "no tree")]
    [InlineData("folders", """{"parent":"x"}""", "number")]
    [InlineData("folders", """{"parent":1,"groupBy":["name"]}""", "grouped")]
    [InlineData("words", """{"parent":["a"]}""", "single value")]
    public async Task A_wrong_parent_is_refused(string grid, string query, string word) =>
        (await data.Server.QueryAsync(grid, query)).AssertInvalid("parent", word);

    [Theory]
    [InlineData("folders", """{"parent":"up","label":"name"}""")]
    [InlineData("shown", """{"parent":null,"label":"id"}""")]
    [InlineData("flat", "null")]
    public async Task The_description_tells_of_the_tree(string grid, string expected) =>
        Json.AssertEqual(expected, (await data.Server.GetAsync(TestServer.PathOf(grid)))["tree"]);

    [Theory]
    [InlineData("""{"groupKeys":[],"start":0,"end":1}""", "1:3 2:0", 4)]
    [InlineData("""{"groupKeys":["1"],"groupFields":[],"start":0,"end":0}""", "3:1 4:0 6:0", null)]
    [InlineData("""{"groupKeys":["1"],"start":1,"end":1,"lazyLoading":true}""", "4:0", 3)]
    [InlineData("""{"groupKeys":["3"],"aggregationModel":{"id":"sum"}}""", "5:0", null)]
    [InlineData("""{"groupKeys":["1","3"]}""", "5:0", null)]
    [InlineData("""{"groupKeys":["1"],"sortModel":[{"field":"__tree_data_group__","sort":"desc"}]}""", "6:0 3:1 4:0", null)]
    [InlineData("""{"filterModel":{"items":[{"field":"__tree_data_group__","operator":"contains","value":"LIB"}]}}""", "1:1", 1)]
    public async Task Mui_gets_children_in_both_of_its_modes(string request, string expected, int? rowCount)
    {
        var reply = await data.Server.PostAsync(TestServer.PathOf("folders", "mui"), request);

        Assert.Equal(expected, Level(reply));
        Assert.Equal(rowCount, reply.Body.TryGetProperty("rowCount", out var count) ? count.GetInt32() : null);
        Assert.Equal(reply.Ids.Select(id => $"{id}"), reply.Column("_id").Select(id => id.GetString()));
    }

    [Theory]
    [InlineData("""{"groupKeys":[],"rowGroupCols":[],"startRow":0,"endRow":2}""", "1:3 2:0")]
    [InlineData("""{"groupKeys":["1"],"sortModel":[{"colId":"ag-Grid-AutoColumn","sort":"asc"}]}""", "4:0 3:1 6:0")]
    [InlineData("""{"groupKeys":["1"],"search":"usr"}""", "3:1 4:0 6:0")]
    [InlineData("""{"groupKeys":["1"],"search":"usr","excludeChildrenWhenTreeDataFiltering":true}""", "")]
    [InlineData("""{"groupKeys":["12"],"search":"ring"}""", "10:1 13:0")]
    public async Task AG_Grid_keeps_what_is_below_a_match(string request, string expected) =>
        Assert.Equal(expected, Level(await data.Server.PostAsync(TestServer.PathOf("folders", "ag-grid"), request), "rowData"));

    [Theory]
    [InlineData("mui")]
    [InlineData("ag-grid")]
    public async Task A_client_may_ask_for_flat_rows(string route) =>
        Assert.Equal(
            13, (await data.Server.PostAsync(TestServer.PathOf("folders", route), """{"groupKeys":[],"treeData":false}""")).RowCount);

    [Theory]
    [InlineData("""{"tree":{"parent":"upp"}}""", "tree.parent", "'up'")]
    [InlineData("""{"tree":{"parent":"id"}}""", "tree.parent", "cannot be the parent")]
    [InlineData("""{"tree":{"parent":"name"}}""", "tree.parent", "like type")]
    [InlineData("""{"tree":{"parent":"up"},"key":["id","name"]}""", "tree", "one field")]
    [InlineData("""{"tree":{"parent":"up","label":"name"},"fields":{"name":{"hidden":true}}}""", "tree.label", "Unknown field")]
    public async Task A_wrong_tree_stops_the_start(string grid, string place, string words)
    {
        var error = await Assert.ThrowsAsync<SetupException>(
            () => TestServer.StartAsync(data.Database, $$$"""{"grids":{"folders":{{{grid}}}}}"""));

        Assert.Contains($"grids.folders.{place}:", error.Message);
        Assert.Contains(words, error.Message);
    }

    internal static string Level(Reply reply, string member = "rows") =>
        string.Join(' ', reply[member].EnumerateArray().Select(row => $"{row.GetProperty("id")}:{row.GetProperty("_children")}"));
}
