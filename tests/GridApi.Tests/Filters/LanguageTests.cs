using GridApi.Tests.Harness;

namespace GridApi.Tests.Filters;

/// <summary>Case and accents are ignored alike in every language, by every operator and under every collation.</summary>
public sealed class LanguageTests(LanguageTests.Data data) : IClassFixture<LanguageTests.Data>
{
    private static readonly string[] Columns = ["plain", "bytes", "icu", "turkish", "loose"];

    // Each row is one word as it is stored, in another case, and without accents.
    private static readonly string[][] Words =
    [
        ["δρομος", "ΔΡΟΜΟΣ", "δρομοσ"], ["ΟΔΌΣ", "οδός", "οδος"], ["Κόσμος", "ΚΌΣΜΟΣ", "κοσμοσ"], ["İzmir", "izmir", "IZMIR"],
        ["Diyarbakır", "DİYARBAKIR", "diyarbakir"], ["IŞIK", "ışık", "isik"], ["Łódź", "łÓDŹ", "lodz"], ["Tromsø", "TROMSØ", "tromso"],
        ["Ærø", "æRØ", "aero"], ["Þórður", "þÓRÐUR", "thordur"], ["Đà Nẵng", "đÀ nẴNG", "da nang"], ["Straße", "STRAẞE", "strasse"],
        ["(Pi.*)[\\$", "(pİ.*)[\\$", "(pi.*)[\\$"],
    ];

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public async Task Every_operator_finds_a_word_in_another_spelling(int spelling, bool ignoreAccents)
    {
        string[] operators = ["eq", "contains", "startsWith", "endsWith", "like"];
        foreach (var (index, word) in Words.Index())
        {
            var value = word[spelling];
            var leaves = Columns.SelectMany(field => operators
                .Select(op => Leaf(field, op, value, ignoreAccents))
                .Append(Leaf(field, "in", new[] { value, "none" }, ignoreAccents))
                .Append(Leaf(field, "between", new[] { value, value }, ignoreAccents))
                .Append(Leaf(field, "contains", new { field = ignoreAccents ? "bare" : "cased" }, ignoreAccents))
                .Chunk(8));
            foreach (var and in leaves)
                Assert.True((await FindAsync(new { and })).SequenceEqual([index + 1]), Json.Text(and));
        }
    }

    [Fact]
    public async Task Contains_agrees_with_eq()
    {
        var random = new Random(12);
        for (var round = 0; round < 150; round++)
        {
            // The table has each part of each word, so that a cell contains a text exactly when one of its parts equals it.
            var word = random.GetItems(Words, 1)[0][random.Next(3)];
            var start = random.Next(word.Length);
            var value = word.Substring(start, random.Next(1, word.Length - start + 1));
            var field = Columns[random.Next(Columns.Length)];
            var ignoreAccents = random.Next(2) == 0;
            var ignoreCase = random.Next(4) > 0;
            var equalPart = Leaf(ignoreAccents ? "bare" : "part", "in", new[] { value, "none" }, ignoreAccents, ignoreCase);

            var expected = await FindAsync(new { field = "parts", op = "any", value = equalPart });
            var leaf = Leaf(field, "contains", value, ignoreAccents, ignoreCase);

            Assert.True(expected.SequenceEqual(await FindAsync(leaf)), Json.Text(leaf));
            Assert.Subset(expected.ToHashSet(), (await FindAsync(Leaf(field, "eq", value, ignoreAccents, ignoreCase))).ToHashSet());
        }
    }

    [Theory]
    [InlineData("turkish", "izmir", 4)]
    [InlineData("icu", "ΚΌΣ", 3)]
    [InlineData("plain", "ΔΡΟΜΟΣ", 1)]
    [InlineData("bytes", "lodz", 7)]
    public async Task Search_and_a_facets_search_fold_alike(string field, string search, int id)
    {
        var facets = await data.Server.PostAsync(TestServer.PathOf("words", "facets"), new { facets = new[] { new { field, search } } });

        Assert.Equal([id], (await data.Server.QueryAsync("words", new { search, searchFields = new[] { field } })).Ids);
        Assert.Contains($"\"{Words[id - 1][0]}\"", System.Text.RegularExpressions.Regex.Unescape(facets.Text));
    }

    [Theory]
    [InlineData("contains", "lodz")]
    [InlineData("contains", "łodz", 7)]
    [InlineData("equals", "lodz", 7)]
    [InlineData("equals", "diyarbakir")]
    public async Task A_dialect_keeps_its_meaning(string @operator, string value, params int[] ids) =>
        Assert.Equal(ids, await FindAsync(new { items = new[] { new { field = "bytes", @operator, value } } }));

    [Theory]
    [InlineData("contains", "harbour")]
    [InlineData("contains", "izmir")]
    [InlineData("startsWith", "İZMİR")]
    [InlineData("eq", "DİYARBAKIR")]
    [InlineData("like", "%ΔΡΟΜΟΣ")]
    public async Task A_trigram_index_on_the_column_serves(string op, string value)
    {
        var filter = Leaf("name", op, value, ignoreAccents: false);

        var explained = await data.Server.PostAsync(TestServer.PathOf("many", "explain"), new { filter });

        Assert.Contains("many_trigrams", explained.Text);
        Assert.Single((await data.Server.FilterAsync("many", filter)).Ids);
    }

    private static object Leaf(string field, string op, object value, bool ignoreAccents, bool ignoreCase = true) =>
        new { field, op, value, ignoreCase, ignoreAccents };

    private async Task<List<int>> FindAsync(object filter) => (await data.Server.FilterAsync("words", filter)).Ids;

    public sealed class Data() : ServedDatabase(
        $"""
        create collation loose (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
        create table words (id serial primary key, plain text, cased text, bare text);
        insert into words (plain, cased, bare) values {string.Join(", ", Words.Select(word => $"('{string.Join("', '", word)}')"))};
        alter table words add bytes text collate "C" generated always as (plain) stored,
            add icu text collate "und-x-icu" generated always as (plain) stored,
            add turkish text collate "tr-x-icu" generated always as (plain) stored,
            add loose text collate loose generated always as (plain) stored;
        create table parts (id serial primary key, word_id int references words, part text, bare text);
        insert into parts (word_id, part, bare)
            select id, substr(plain, start, size), substr(spelled, start, size)
            from words, replace(replace(replace(plain, 'Æ', 'AE'), 'Þ', 'TH'), 'ß', 'ss') spelled,
                generate_series(1, length(spelled)) start, generate_series(1, length(spelled)) size;
        create table many (id serial primary key, name text);
        insert into many (name) select md5(n::text) from generate_series(1, 20000) n;
        insert into many (name) values ('Old Harbour'), ('İzmir'), ('Diyarbakır'), ('δρομος');
        create index many_trigrams on many using gin (name gin_trgm_ops);
        analyze many;
        """,
        """{"grids": {"words": {"fields": {"bytes": {"ignoreAccents": true}}}, "parts": {}, "many": {"explain": true}}}""");
}
