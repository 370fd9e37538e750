namespace GridApi.Tests.Conformance;

public sealed class AreaConformanceTests(ServedPeople people) : IClassFixture<ServedPeople>
{
    public static TheoryData<string> Names => Corpus.NamesIn("area");

    [Theory]
    [MemberData(nameof(Names))]
    public async Task An_area_matches_the_rows_that_Turf_finds(string name)
    {
        var recorded = Corpus.Named(name);
        var reply = await people.Server.QueryAsync("people", new { filter = recorded.Filter, limit = ServedPeople.RowCount });
        recorded.AssertMatches(reply.Ids);
    }
}
