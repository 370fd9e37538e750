using GridApi.Tests.Harness;

namespace GridApi.Tests.Filters;

/// <summary>Filters, sorts and counts go by what a cell shows.</summary>
public sealed class DisplayValueTests(DisplayValueTests.Data data) : IClassFixture<DisplayValueTests.Data>
{
    [Theory]
    [InlineData("binary")]
    [InlineData("plain")]
    [InlineData("required")]
    [InlineData("nested.a")]
    public async Task Null_in_JSON_is_null(string field)
    {
        Assert.Equal([2, 4], (await data.Server.FilterAsync("docs", field, "isNull")).Ids);
        Assert.Equal([1, 3], (await data.Server.FilterAsync("docs", field, "isNotNull")).Ids);
        Assert.Equal([3], (await data.Server.FilterAsync("docs", field, "in", """["null"]""")).Ids);
        Assert.Equal([2, 3, 4], (await data.Server.FilterAsync("docs", field, "in", """["null",null]""")).Ids);
        Assert.Equal([3], (await data.Server.FilterAsync("docs", field, "contains", "\"null\"")).Ids);
        Assert.Equal([1, 3], (await data.Server.FilterAsync("docs", field, "eq", $$"""{"field":"{{field}}"}""")).Ids);
        Assert.Equal([2, 4], (await data.Server.WalkAsync("docs", new { sort = new[] { field } }, 1)).Ids[..2]);
        Assert.Equal([4, 2], (await data.Server.WalkAsync("docs", new { sort = new[] { $"-{field}" } }, 1)).Ids[2..]);
    }

    [Theory]
    [InlineData("binary", "count")]
    [InlineData("plain", "count")]
    [InlineData("required", "countDistinct")]
    public async Task Null_in_JSON_is_not_counted(string field, string fn)
    {
        var reply = await data.Server.QueryAsync("docs", new { aggregates = new[] { new { field, fn, @as = "n" } } });

        Assert.Equal(2, reply["totals"].GetProperty("n").GetInt32());
    }

    [Theory]
    [InlineData("address")]
    [InlineData("span")]
    [InlineData("pair")]
    public async Task A_text_operator_tests_the_text_that_is_shown(string field)
    {
        foreach (var row in (await data.Server.QueryAsync("things")).Rows)
        {
            var value = row.GetProperty(field).GetString();
            var found = await data.Server.FilterAsync("things", new { field, op = "like", value = value ?? "%" });
            Assert.True(found.Ids.Contains(row.GetProperty("id").GetInt32()) == value is not null, $"{value} gave {found}");
        }
    }

    [Theory]
    [InlineData("price", "1234.50")]
    [InlineData("day", "2024-03-04")]
    [InlineData("at", "2024-03-04T09:05")]
    [InlineData("bytes", "AQID")]
    public async Task A_facet_searches_the_text_that_is_shown(string field, string search)
    {
        var reply = await data.Server.PostAsync(TestServer.PathOf("things", "facets"), new { facets = new[] { new { field, search } } });

        Assert.Contains("\"count\":1", reply.Text);
    }

    public sealed class Data() : ServedDatabase("""
        do $$ begin
            execute format('alter database %I set intervalstyle = iso_8601', current_database());
            execute format('alter database %I set datestyle = german', current_database());
        end $$;
        create table docs (id int primary key, "binary" jsonb, plain json, required jsonb not null, nested jsonb);
        insert into docs values (1, '[]', '[]', '[]', '{"a":[]}'), (2, 'null', ' null ', 'null', '{"a":null}'),
            (3, '"null"', '"null"', '"null"', '{"a":"null"}'), (4, null, null, 'null', 'null');
        create type pair as (a int, b int);
        create table things (
            id serial primary key, address inet, span interval, pair pair, price money, day date, at timestamp, bytes bytea);
        insert into things values (0, '192.0.2.1', '1 day 02:00', (null, null), 1234.5, '2024-03-04', '2024-03-04 09:05', '\x010203');
        insert into things (address, span) values
            ('192.0.2.0/24', '0'), ('2001:db8::1', '-1 year -2 mons 3 days -04:05:06.7'), (null, '100:00:10'), (null, '-1 day 00:00:00.5'),
            (null, '1 mon'), (null, null);
        """);
}
