using GridApi.Tests.Harness;

namespace GridApi.Tests.Filters;

/// <summary>Text filters mean the same whatever the column's type or collation, and whatever the database's locale.</summary>
public abstract class TextTests(ServedDatabase data)
{
    protected const string Schema = """
        create collation loose (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
        create table words (id int primary key, plain text);
        insert into words values (1, 'a_b'), (2, 'axb'), (3, '50%'), (4, '500'), (5, 'Émile'), (6, 'emile'), (7, null), (8, ''),
            (9, E' \t\n'), (10, 'c:\d'), (11, 'it''s "{q}",'), (12, 'INDIA');
        alter table words add short varchar(20) generated always as (plain) stored,
            add bytes text collate "C" generated always as (plain) stored,
            add icu text collate "und-x-icu" generated always as (plain) stored,
            add turkish text collate "tr-x-icu" generated always as (plain) stored,
            add loose text collate loose generated always as (plain) stored;
        """;

    private static readonly string[] Columns = ["plain", "short", "bytes", "icu", "turkish", "loose"];

    [Theory]
    [InlineData("contains", "a_b", 1)]
    [InlineData("contains", "50%", 3)]
    [InlineData("contains", "\\", 10)]
    [InlineData("contains", "'s \"{", 11)]
    [InlineData("contains", "émile", 5)]
    [InlineData("contains", "india", 12)]
    [InlineData("contains", "MIL", 5, 6)]
    [InlineData("contains", "", 1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 12)]
    [InlineData("notContains", "i", 1, 2, 3, 4, 7, 8, 9, 10)]
    [InlineData("startsWith", "A", 1, 2)]
    [InlineData("startsWith", "%")]
    [InlineData("endsWith", "%", 3)]
    [InlineData("endsWith", "LE", 5, 6)]
    [InlineData("like", "A_b", 1, 2)]
    [InlineData("like", "5%", 3, 4)]
    [InlineData("like", "mil")]
    [InlineData("eq", "'; drop table words; --")]
    [InlineData("eq", "it's \"{q}\",", 11)]
    [InlineData("isEmpty", null, 7, 8)]
    [InlineData("isNotEmpty", null, 1, 2, 3, 4, 5, 6, 9, 10, 11, 12)]
    [InlineData("isBlank", null, 7, 8, 9)]
    [InlineData("isNotBlank", null, 1, 2, 3, 4, 5, 6, 10, 11, 12)]
    public async Task An_operator_finds_its_rows(string op, string? value, params int[] ids)
    {
        foreach (var field in Columns)
            await AssertMatchesAsync(new { field, op, value }, ids);
    }

    [Theory]
    [InlineData("""{"op":"contains","value":"émile","ignoreAccents":true}""", 5, 6)]
    [InlineData("""{"op":"contains","value":"E\u0301MILE","ignoreAccents":true}""", 5, 6)]
    [InlineData("""{"op":"contains","value":"a_b","ignoreAccents":true}""", 1)]
    [InlineData("""{"op":"contains","value":"I","ignoreCase":false}""", 12)]
    [InlineData("""{"op":"startsWith","value":"Em","ignoreCase":false,"ignoreAccents":true}""", 5)]
    [InlineData("""{"op":"eq","value":"émile","ignoreCase":true}""", 5)]
    [InlineData("""{"op":"eq","value":"A_B","ignoreCase":true}""", 1)]
    [InlineData("""{"op":"eq","value":"emile","ignoreCase":false}""", 6)]
    [InlineData("""{"op":"eq","value":"india","ignoreCase":false}""")]
    [InlineData("""{"op":"eq","value":"Emile","ignoreCase":false,"ignoreAccents":true}""", 5)]
    [InlineData("""{"op":"eq","value":"EMILÉ","ignoreCase":true,"ignoreAccents":true}""", 5, 6)]
    [InlineData("""{"op":"in","value":["india","ÉMILE",null],"ignoreCase":true}""", 5, 7, 12)]
    [InlineData("""{"op":"in","value":["índia","EMILE"],"ignoreCase":true,"ignoreAccents":true}""", 5, 6, 12)]
    [InlineData("""{"op":"in","value":["c:\\d","it's \"{q}\",","","NULL"]}""", 8, 10, 11)]
    [InlineData("""{"op":"eq","value":500}""", 4)]
    public async Task A_leaf_says_what_to_ignore(string leaf, params int[] ids)
    {
        foreach (var field in Columns)
            await AssertMatchesAsync(Json.Merge(leaf, new { field }), ids);
    }

    [Fact]
    public async Task Columns_of_different_collations_compare()
    {
        foreach (var field in Columns)
            await AssertMatchesAsync(new { field, op = "eq", value = new { field = "icu" } }, [1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 12]);
    }

    [Fact]
    public async Task A_pattern_may_end_in_a_backslash() =>
        Assert.Empty((await data.Server.FilterAsync("words", new { field = "plain", op = "like", value = "c:\\" })).Ids);

    [Fact]
    public async Task Search_folds_case() => Assert.Equal([5], (await data.Server.QueryAsync("words", new { search = "éMILE" })).Ids);

    private async Task AssertMatchesAsync(object leaf, int[] ids)
    {
        var (found, others) = (await data.Server.FilterAsync("words", leaf), await data.Server.FilterAsync("words", new { not = leaf }));
        Assert.True(ids.SequenceEqual(found.Ids), $"{Json.Text(leaf)} gave {Json.Text(found.Ids)}");
        Assert.Equal(Enumerable.Range(1, 12).Except(ids), others.Ids);
    }
}

public sealed class UnicodeLocaleTextTests(UnicodeLocaleTextTests.Data data) : TextTests(data), IClassFixture<UnicodeLocaleTextTests.Data>
{
    public sealed class Data() : ServedDatabase(Schema);
}

public sealed class CLocaleTextTests(CLocaleTextTests.Data data) : TextTests(data), IClassFixture<CLocaleTextTests.Data>
{
    public sealed class Data() : ServedDatabase(Schema)
    {
        protected override Task<TestDatabase> CreateAsync(string schema) => TestDatabase.CreateBareAsync(schema, TestDatabase.CLocale);
    }
}
