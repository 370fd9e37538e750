using GridApi.Tests.Harness;

namespace GridApi.Tests.TextForm;

public sealed class TextFormTests(TextFormTests.People people) : IClassFixture<TextFormTests.People>
{
    [Theory]
    [InlineData("(name = 'John' OR name SW 'Ma') AND age BT 20 - 40", 1, 2)]
    [InlineData("(NAME eq ‘John’ and Age > 20) or (name = “mary”)", 1, 3)]
    [InlineData("name = 'O''Neil' OR name = ‘O'Neil’", 4)]
    [InlineData("name <> 'John' AND name != 'Mary' AND name NE 'mary'", 4, 5)]
    [InlineData("age LT 30 AND age GE -5", 2, 4)]
    [InlineData("age <= 20 OR age GT 40.5", 2, 3, 4)]
    [InlineData("age BT -10 – -5", 4)]
    [InlineData("age BT 20-30", 1, 2)]
    [InlineData("age NOT BETWEEN 020 AND 30 AND id < 5", 3, 4)]
    [InlineData("name SW 'ma'", 3)]
    [InlineData("name starts with 'ma'", 2, 3)]
    [InlineData("name SW 'ma' IGNORE CASE", 2, 3)]
    [InlineData("name EW 'N'")]
    [InlineData("name CP 'M%y'", 2)]
    [InlineData("name NOT LIKE 'M%y'", 1, 4, 5)]
    [InlineData("name contains '%'")]
    [InlineData("name = 'márY' IGNORE ACCENTS IGNORE CASE", 2, 3)]
    [InlineData("NOT (age > 20 OR active = FALSE)", 4, 5)]
    [InlineData("age IN (30, null)", 1, 5)]
    [InlineData("age not in [] and name is not null and name isNotBlank", 1, 2, 3, 4)]
    [InlineData("`lucky number` > age OR \"lucky number\" = 7", 1, 2)]
    [InlineData("born = '2000-01-01' OR born > 2003-12-31", 1, 2)]
    [InlineData("tags HAS ALL ('a', 'b')", 1)]
    [InlineData("pets ANY (kind = 'cat' OR kind = 'fish') OR id = 5", 1, 5)]
    [InlineData("pets none AND id < 5", 3, 4)]
    [InlineData("SEARCH 'ar m'", 2, 3)]
    [InlineData("""id < 3 AND {"field": "name", "op": "ne", "value": "}\""}""", 1, 2)]
    [InlineData("  ", 1, 2, 3, 4, 5)]
    public async Task A_text_finds_its_rows_in_a_body_and_in_a_URL(string filter, params int[] ids)
    {
        Assert.Equal(ids, (await QueryAsync(filter)).Ids);
        Assert.Equal(ids, (await people.Server.GetAsync($"{TestServer.PathOf("people", "rows")}?filter={Uri.EscapeDataString(filter)}")).Ids);
    }

    [Theory]
    [InlineData("id = 1 AND id = 2 OR id = 3", 19, "Add brackets")]
    [InlineData("(id = 1", 8, "close the one at character 1")]
    [InlineData("id = 1)", 7, "closes nothing")]
    [InlineData("name = 'John", 8, "never closed")]
    [InlineData("name = John", 8, "put it in quotes")]
    [InlineData("name contians 'a'", 6, "Did you mean 'CONTAINS'?")]
    [InlineData("id = 1 AND nmae = 'a'", 12, "Did you mean 'name'?")]
    [InlineData("id = 1 AND age = 'old'", 18, "'old'")]
    [InlineData("age CONTAINS 'a'", 5, "does not apply")]
    [InlineData("age BT 20", 10, "a second bound")]
    [InlineData("age IN (1 2)", 11, "a comma")]
    [InlineData("age = NULL", 7, "isNull")]
    [InlineData("age = 1 AND", 12, "the text ends")]
    public async Task An_error_gives_its_position(string filter, int position, string words) =>
        (await QueryAsync(filter)).AssertInvalid("filter", $"At character {position}:", words);

    [Theory]
    [InlineData("", "(", 50_000, "id = 1", "depth")]
    [InlineData("", "NOT ", 50_000, "id = 1", "depth")]
    [InlineData("", "NOT ", 17, "id = 1", "depth")]
    [InlineData("pets ANY (", "owner.pets ANY (", 50_000, "id = 1", "depth")]
    [InlineData("", "id = 1 AND ", 50_000, "id = 1", "nodes")]
    [InlineData("", "id = 1 OR ", 200, "id = 1", "orBranches")]
    [InlineData("id IN (", "1,", 50_000, "1)", "listValues")]
    [InlineData("id IN (", "1,", 60_000, "1)", "listValues")]
    public async Task The_limits_hold(string start, string repeated, int times, string end, string limit) =>
        (await QueryAsync(start + string.Concat(Enumerable.Repeat(repeated, times)) + end)).AssertLimit($"'{limit}'");

    [Fact]
    public async Task A_relation_prints_as_it_is_written()
    {
        const string Filter = "pets ANY (kind = 'cat' OR owner.age > 5) AND NOT pets NONE";

        Assert.Equal(Filter, (await people.Server.PostAsync(TestServer.PathOf("people", "explain"), new { Filter }))["text"].GetString());
    }

    [Fact]
    public async Task Mangled_text_gives_rows_or_a_400()
    {
        const string Whole = """NOT (name SW 'M''a' IGNORE CASE OR age BT -2.5e1 – 40) AND born IN (@daysAgo(2), %AGE%{3}, '%TODAY%') """
            + """AND ({"not": {"search": "a\"b"}}) AND `lucky number` >= age AND SEARCH “é😀” AND tags HAS ANY ['a', NULL]""";
        var random = new Random(7);
        var statuses = new HashSet<int>();
        for (var round = 0; round < 400; round++)
        {
            var letters = Whole.EnumerateRunes().ToList();
            var at = random.Next(letters.Count);
            letters.RemoveRange(at, Math.Min(random.Next(4), letters.Count - at));
            letters.InsertRange(random.Next(letters.Count), letters.Skip(random.Next(letters.Count)).Take(random.Next(3)).ToList());
            statuses.Add((await QueryAsync(string.Concat(letters))).Status);
        }

        Assert.Equal([200, 400], statuses.Order());
    }

    private Task<Reply> QueryAsync(string filter) => people.Server.QueryAsync("people", new { filter });

    public sealed class People() : ServedDatabase("""
        create table people (id int primary key, name text, age int, active bool, born date, tags text[], "lucky number" int);
        insert into people values (1, 'John', 30, true, '2000-01-01', '{a,b}', 7), (2, 'Mary', 20, false, '2004-01-01', '{a}', 21),
          (3, 'mary', 41, true, null, null, 1), (4, 'O''Neil', -5, true, null, '{}', null), (5, null, null, null, null, null, null);
        create table pets (id int primary key, owner int references people, kind text);
        insert into pets values (1, 1, 'cat'), (2, 2, 'dog');
        """);
}
