using GridApi.Tests.Harness;

namespace GridApi.Tests.Conformance;

public sealed class GridConformanceTests(ServedPeople people) : IClassFixture<ServedPeople>
{
    public static TheoryData<string> Mui => Corpus.NamesIn("mui");

    public static TheoryData<string> AgGrid => Corpus.NamesIn("ag-grid");

    public static TheoryData<string> ReactBootstrap => Corpus.NamesIn("react-bootstrap");

    [Theory]
    [MemberData(nameof(Mui))]
    [MemberData(nameof(AgGrid))]
    [MemberData(nameof(ReactBootstrap))]
    public async Task A_query_gives_the_rows_that_the_grid_showed(string name)
    {
        var recorded = Corpus.Named(name);
        var query = new { recorded.Filter, recorded.TimeZone, recorded.SearchFields, limit = ServedPeople.RowCount };
        recorded.AssertMatches((await people.Server.QueryAsync("people", query)).Ids);
    }

    [Theory]
    [MemberData(nameof(Mui))]
    [MemberData(nameof(AgGrid))]
    public async Task The_grids_own_route_gives_the_rows_that_it_showed(string name)
    {
        var recorded = Corpus.Named(name);
        var (rows, window) = recorded.Dialect == "mui"
            ? ("rows", (object)new { start = 0, end = ServedPeople.RowCount - 1 })
            : ("rowData", new { startRow = 0, endRow = ServedPeople.RowCount });
        var request = Json.Merge(window, new { filterModel = recorded.Filter, recorded.TimeZone, recorded.SearchFields });

        var reply = await people.Server.PostAsync(TestServer.PathOf("people", recorded.Dialect), request);

        recorded.AssertMatches(reply[rows].EnumerateArray().Select(row => row.GetProperty("id").GetInt32()));
        Assert.Equal(reply[rows].GetArrayLength(), reply.RowCount);
    }
}
