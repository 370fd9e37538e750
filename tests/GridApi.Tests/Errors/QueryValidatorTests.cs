using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Requests;
using GridApi.Core.Validation;
using GridApi.Tests.Translation;

namespace GridApi.Tests.Errors;

public sealed class QueryValidatorTests
{
    [Fact]
    public void Every_broken_limit_is_reported_with_its_name_as_the_code()
    {
        const string Body = """
            { "filter": { "or": [{ "field": "id", "op": "in", "value": [1, 2, 3] }, { "not": { "field": "id", "op": "isNull" } }] },
              "groupBy": ["id"], "aggregates": [{ "field": "id", "fn": "sum" }], "sort": [{ "field": "id" }], "limit": 5 }
            """;
        var query = QueryReader.Read(JsonInput.Parse(Body, InputPath.Root, new()), SampleGrid.Grid);
        var limits = new Limits
        {
            Depth = 1,
            Nodes = 1,
            OrBranches = 1,
            ListValues = 2,
            SortKeys = 0,
            GroupLevels = 0,
            Aggregates = 0,
            WindowRows = 4,
        };

        Assert.Empty(QueryValidator.Check(query, new()));
        Assert.Equal(
            ["depth", "nodes", "orBranches", "listValues", "sortKeys", "groupLevels", "aggregates", "windowRows"],
            QueryValidator.Check(query, limits).Select(failure => failure.ErrorCode));
        Assert.Equal(
            new("limit", "There are 5 rows in one window, and the limit 'windowRows' is 4. Ask for several smaller windows."),
            Assert.Throws<RequestException>(() => QueryValidator.Enforce(query, limits)).Errors[^1]);
    }
}
