using GridApi.Tests.Harness;

namespace GridApi.Tests.Discovery;

public class FullTextTests(FullTextTests.Notes notes) : IClassFixture<FullTextTests.Notes>
{
    private readonly TestServer server = notes.Server;

    [Theory]
    [InlineData("fts", "amazing -boring")]
    [InlineData("fts", "\"amazing dogs\" or cat")]
    [InlineData("body", "runs")]
    [InlineData("body", "-boring")]
    [InlineData("title", "-amazed")]
    [InlineData("kept", "dogs")]
    [InlineData("fts", "the")]
    public async Task It_matches_as_PostgreSQL_does_and_its_negation_has_all_other_rows(string field, string words)
    {
        var document = field is "body" or "title" ? $"to_tsvector('english', {field})" : field;
        var expected = await notes.Database.ListAsync<int>(
            $"select id from notes where {document} @@ websearch_to_tsquery('english', $1) order by id", words);
        var leaf = new { field, op = "matches", value = words };

        Assert.Equal(expected, (await server.QueryAsync("notes", new { filter = leaf, limit = 1000 })).Ids);
        Assert.Equal(expected, (await server.QueryAsync("notes", new { filter = $"{field} MATCHES '{words}'", limit = 1000 })).Ids);
        Assert.Equal(Notes.Count - expected.Count, (await server.QueryAsync("notes", new { filter = new { not = leaf } })).RowCount);
    }

    [Theory]
    [InlineData("fts", "amazing")]
    [InlineData("fts", "dog or cat")]
    [InlineData("body", "amazing or running")]
    public async Task Ranked_windows_and_cursors_lose_no_row(string field, string rank)
    {
        var document = field is "body" ? "to_tsvector('english', body)" : field;
        var expected = await notes.Database.ListAsync<int>(
            $"select id from notes order by ts_rank({document}, websearch_to_tsquery('english', $1)) desc nulls last, id desc", rank);

        Assert.Equal(expected, (await server.WalkAsync("notes", new { sort = new[] { new { field, rank } } }, 37)).Ids);
    }

    [Fact]
    public async Task A_cursor_belongs_to_its_words()
    {
        var first = await server.QueryAsync("notes", new { sort = new[] { new { field = "fts", rank = "dog" } }, limit = 1 });

        (await server.QueryAsync("notes", new { sort = new[] { new { field = "fts", rank = "cat" } }, after = first.Next })).AssertInvalid("after");
    }

    [Fact]
    public async Task The_search_box_uses_a_searchable_vector()
    {
        var expected = (await server.FilterAsync("notes", "fts", "matches", "\"dog -boring\"")).RowCount;
        var quickFilter = """{"filterModel": {"items": [], "quickFilterValues": ["the", "dog", "-boring"]}}""";

        Assert.InRange(expected!.Value, 1, Notes.Count - 1);
        Assert.Equal(expected, (await server.QueryAsync("notes", new { search = "the dog -boring" })).RowCount);
        Assert.Equal(expected, (await server.PostAsync(TestServer.PathOf("notes", "mui"), quickFilter)).RowCount);
    }

    [Fact]
    public async Task Bad_input_is_refused_and_odd_text_is_searched()
    {
        (await server.FilterAsync("notes", "id", "matches", "\"a\"")).AssertInvalid(null, "does not apply");
        (await server.FilterAsync("notes", "fts", "matches", """{"field": "body"}""")).AssertInvalid("filter.value");
        (await server.FilterAsync("notes", "fts", "matches", $"\"{new string('a', 1001)}\"")).AssertInvalid("filter.value", "Shorten");
        (await server.QueryAsync("notes", """{"sort": [{"field": "id", "rank": "a"}]}""")).AssertInvalid(null, "Remove 'rank'");
        foreach (var value in new[] { new string('-', 80) + "dog", string.Concat(Enumerable.Repeat("- (", 80)) + "x", "') & !", "" })
        {
            Assert.Equal(200, (await server.FilterAsync("notes", new { field = "fts", op = "matches", value })).Status);
        }
    }

    [Fact]
    public async Task Explain_advises_an_index_that_the_search_then_uses()
    {
        await using var database = await TestDatabase.CreateBareAsync("""
            create table docs (id int primary key, body text, title varchar(80));
            insert into docs select n, 'word' || n, 'title' || n from generate_series(1, 20000) n;
            create index on docs using gin (to_tsvector('german', coalesce(title, '')));
            analyze docs;
            """);
        await using var served = await TestServer.StartAsync(database, """{"defaults": {"explain": true}}""");
        Task<Reply> ExplainAsync(string filter) => served.PostAsync(TestServer.PathOf("docs", "explain"), new { filter, limit = 5000 });

        Assert.Contains("Bitmap Index Scan", (await ExplainAsync("title MATCHES 'title7'")).Text);
        var advice = Assert.Single((await ExplainAsync("body MATCHES 'word7'"))["advice"].EnumerateArray());
        await database.ExecuteAsync(advice.GetProperty("sql").GetString() + "analyze docs");
        Assert.Contains("Bitmap Index Scan", (await ExplainAsync("body MATCHES 'word7'")).Text);
    }

    /// <summary>Its default language is none, so that each field's must come from its definition, its index or the settings.</summary>
    public sealed class Notes() : ServedDatabase(
        $"""
        create table notes (
          id int primary key, title text, body text, kept tsvector,
          fts tsvector generated always as (to_tsvector('english', body)) stored);
        create index on notes using gin (to_tsvector('english', coalesce(title, '')));
        create trigger keep before insert on notes for each row execute function tsvector_update_trigger(kept, 'pg_catalog.english', body);
        insert into notes select n, (array['amazing', 'dull'])[n % 3], case when n % 11 > 0 then
          repeat('amazing ', n % 4) || (array['dogs', 'cat', 'running dog'])[n % 3 + 1] || repeat(' boring', n % 5 / 4) end
        from generate_series(1, {Count}) n;
        do $$ begin execute format('alter database %I set default_text_search_config = ''pg_catalog.simple''', current_database()); end $$;
        """,
        """{"grids": {"notes": {"fields": {"fts": {"searchable": true}, "body": {"textSearchConfig": "english"}}}}}""")
    {
        public const int Count = 300;
    }
}
