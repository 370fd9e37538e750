using System.Text.Json;
using System.Text.Json.Nodes;
using GridApi.Tests.Clients;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Conformance;

/// <summary>The recorded requests of TanStack Table, PrimeReact and DataTables.</summary>
public sealed class TableConformanceTests(ServedPeople people) : IClassFixture<ServedPeople>
{
    public static TheoryData<string> TanStack => Corpus.NamesIn("tanstack");

    public static TheoryData<string> Prime => Corpus.NamesIn("prime");

    public static TheoryData<string> DataTables => Corpus.NamesIn("datatables");

    [Theory]
    [MemberData(nameof(TanStack))]
    [MemberData(nameof(Prime))]
    [MemberData(nameof(DataTables))]
    public async Task The_route_and_the_dialect_give_the_rows_that_the_table_showed(string name)
    {
        var recorded = Corpus.Named(name);
        var page = await TablePage.PostAsync(people.Server, "people", recorded.Route!, RequestOf(recorded));

        recorded.AssertMatches(page.Ids);
        Assert.Equal(page.Ids.Count, page.Count);

        var filter = recorded.Route is "prime" ? recorded.Request.GetProperty("filters") : recorded.Request;
        var searchFields = recorded.Request.TryGetProperty("searchFields", out var names) ? names : (JsonElement?)null;
        var query = new { filter, dialect = recorded.Route, recorded.TimeZone, searchFields, limit = ServedPeople.RowCount };
        Assert.Equal(page.Ids, (await people.Server.QueryAsync("people", query)).Ids);
    }

    [Theory]
    [MemberData(nameof(DataTables))]
    public async Task DataTables_gets_the_same_rows_for_a_query_string_and_a_form(string name)
    {
        var recorded = Corpus.Named(name);
        var path = TestServer.PathOf("people", "datatables");
        using var form = TablePage.FormOf(recorded.Request);

        Reply[] replies =
        [
            await people.Server.GetAsync($"{path}?{await form.ReadAsStringAsync(TestContext.Current.CancellationToken)}&_=1"),
            await people.Server.SendAsync(HttpMethod.Post, path, form),
        ];

        Assert.All(replies, reply =>
        {
            recorded.AssertMatches(new TablePage("datatables", reply).Ids);
            Assert.Equal(ServedPeople.RowCount, reply["recordsTotal"].GetInt32());
            Assert.Equal(recorded.Request.GetProperty("draw").GetInt32(), reply["draw"].GetInt32());
        });
    }

    [Theory]
    [InlineData("salary", ".1")]
    [InlineData("salary", "00")]
    [InlineData("score", "e-7")]
    [InlineData("score", "+21")]
    [InlineData("score", "0004")]
    public async Task A_number_is_matched_by_the_text_that_JavaScript_gives_it(string field, string end)
    {
        // people.json was written by JavaScript.
        var expected = Json.Parse(await File.ReadAllTextAsync(Corpus.PathOf("people.json"), TestContext.Current.CancellationToken))
            .EnumerateArray()
            .Where(row => row.GetProperty(field).GetRawText().EndsWith(end, StringComparison.Ordinal))
            .Select(row => row.GetProperty("id").GetInt32())
            .ToList();
        var filters = new Dictionary<string, object> { [field] = new { value = end, matchMode = "endsWith" } };

        Assert.NotEmpty(expected);
        Assert.Equal(expected, (await TablePage.PostAsync(people.Server, "people", "prime", new { filters })).Ids);
    }

    [Fact]
    public async Task To_a_Prime_table_hiragana_does_not_equal_katakana()
    {
        var rows = (await people.Server.FilterAsync("people", "name", "contains", "\"みな\"")).Column("name");
        var name = rows[0].GetString();
        var filters = new { name = new { value = name, matchMode = "equals" } };
        var page = await TablePage.PostAsync(people.Server, "people", "prime", new { filters });

        Assert.Equal([name], page.Rows.EnumerateArray().Select(row => row.GetProperty("name").GetString()).Distinct());
    }

    [Fact]
    public async Task What_SearchBuilder_escapes_is_unescaped()
    {
        var criteria = new[] { new { origData = "role", condition = "=", value1 = "R&amp;D" } };
        var page = await TablePage.PostAsync(people.Server, "people", "datatables", new { searchBuilder = new { criteria } });

        Assert.Equal("R&D", page.Rows[0].GetProperty("role").GetString());
    }

    private static JsonObject RequestOf(CorpusCase recorded) => Json.Merge(recorded.Request, new { timeZone = recorded.TimeZone });
}
