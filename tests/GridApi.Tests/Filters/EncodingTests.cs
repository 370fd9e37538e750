using GridApi.Tests.Harness;

namespace GridApi.Tests.Filters;

/// <summary>A filter works on a database that is not in UTF-8, also with a text that the database cannot hold.</summary>
public sealed class EncodingTests
{
    private static readonly (string Filter, int[] Ids)[] Cases =
    [
        ("""{"items":[{"field":"name","operator":"equals","value":"EMILE"}]}""", [1]),
        ("""{"items":[{"field":"name","operator":"isAnyOf","value":["émile","Łódź","🙂"]}]}""", [1, 3]),
        ("""{"field":"name","op":"contains","value":"emi","ignoreAccents":true}""", [1]),
        ("""{"field":"name","op":"startsWith","value":"Łó","ignoreAccents":true}""", [3]),
        ("""{"field":"name","op":"contains","value":"BRİEN"}""", [2]),
        ("""{"search":"O’Brien"}""", []),
        ("""{"field":"name","op":"notContains","value":"🙂"}""", [1, 2, 3, 4]),
        ("""{"field":"name","op":"like","value":"%🙂"}""", []),
        ("""{"field":"name","op":"eq","value":"🙂"}""", []),
        ("""{"field":"name","op":"ne","value":"🙂"}""", [1, 2, 3, 4]),
        ("""{"field":"name","op":"in","value":["🙂","Émile"]}""", [1]),
        ("""{"field":"name","op":"notIn","value":["🙂","🙃"]}""", [1, 2, 3, 4]),
        ("""{"field":"name","op":"lt","value":"O🙂"}""", [2, 3]),
        ("""{"field":"name","op":"ge","value":"O🙂"}""", [1]),
        ("""{"field":"name","op":"lt","value":"l🙂","ignoreCase":true,"ignoreAccents":true}""", [1, 3]),
        ("""{"field":"tags","op":"hasAny","value":["🙂","a"]}""", [1]),
        ("""{"field":"tags","op":"hasAll","value":["🙂","a"]}""", []),
        ("""{"field":"tags","op":"hasNone","value":["🙂"]}""", [1, 2, 3, 4]),
        ("""{"field":"doc.a","op":"in","value":["🙂","b"]}""", [1]),
        ("""{"field":"doc","op":"eq","value":{"🙂":1}}""", []),
    ];

    [Theory]
    [InlineData("LATIN1")]
    [InlineData("WIN1252")]
    [InlineData("EUC_JP")]
    [InlineData("SQL_ASCII")]
    public async Task Filters_find_their_rows(string encoding)
    {
        await using var database = await TestDatabase.CreateBareAsync(
            """
            create table people (id int primary key, name text, tags text[], doc jsonb);
            insert into people values
                (1, 'Émile', '{a}', '{"a":"b"}'), (2, 'O''Brien', '{}', '{}'), (3, 'Lodz', null, null), (4, null, null, null);
            """,
            $"encoding '{encoding}' locale 'C'");
        await using var server = await TestServer.StartAsync(database);

        // PostgreSQL itself refuses JSON escapes beyond ASCII in SQL_ASCII.
        foreach (var (filter, ids) in Cases.Where(each => encoding != "SQL_ASCII" || !each.Filter.Contains("\"doc")))
        {
            var reply = await server.FilterAsync("people", filter);
            Assert.True(reply.Status == 200 && ids.SequenceEqual(reply.Ids), $"{filter} gave {reply}");
        }
    }
}
