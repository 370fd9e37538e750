using System.Text;
using System.Text.RegularExpressions;
using CsCheck;
using GridApi.Tests.Properties;

namespace GridApi.Tests.Errors;

public sealed partial class MangledBodyTests(Orders data) : IClassFixture<Orders>
{
    private const string Body = """
        {"filter":{"and":[{"or":[{"field":"total","op":"between","value":[1,9]},{"not":{"ids":[1,null]}},{"search":"n"},
        {"field":"name","op":"like","value":"n%","ignoreAccents":true},{"field":"tags","op":"hasAny","value":["a"]},
        {"field":"at","op":"le","value":"2024-01-01"},{"field":"day","op":"gt","value":{"field":"at"}}]},
        {"area":{"type":"Polygon","coordinates":[[[0,0],[9,0],[9,9],[0,0]]]}}]},
        "search":"n","searchFields":["name"],"sort":[{"field":"total","direction":"desc","nulls":"last","absolute":true}],
        "fields":["name"],"start":0,"limit":2,"count":"exact","timeZone":"Europe/Paris"}
        """;

    private static readonly string[] Replacements =
    [
        "null", "true", "-1", "0", "0.5", "1e400", "9223372036854775807", "\"\"", "\" \"", "\"\\u0000\"", "\"\\udc00\"", "\"\\uffff\"",
        "\"%\\\\\"", "[]", "[null]", "[[]]", "{}", """{"field":null}""", "\"spot\"", "\"tags\"", "\"at\"", "\"in\"",
        "\"page\"", "\"after\"",
        "\"not\"", new string('[', 5000) + new string(']', 5000),
    ];

    [Fact]
    public async Task The_body_is_good_before_it_is_mangled() => Assert.Equal([3, 2], (await data.Server.QueryAsync("orders", Body)).Ids);

    [Fact]
    public async Task Any_token_may_be_replaced()
    {
        foreach (var token in Token().Matches(Body).ToList())
        {
            foreach (var replacement in Replacements)
                await AssertAnsweredAsync(Encoding.UTF8.GetBytes(Body.Remove(token.Index, token.Length).Insert(token.Index, replacement)));
        }
    }

    [Fact]
    public async Task Any_bytes_may_be_changed_or_cut()
    {
        foreach (var (at, value, cut) in Gen.Select(Gen.Int[0, Body.Length - 1], Gen.Byte, Gen.Int[0, 9]).Seeded(seed: 1, count: 500))
        {
            var bytes = Encoding.UTF8.GetBytes(Body);
            bytes[at] = value;
            await AssertAnsweredAsync(cut == 0 ? bytes[..at] : bytes);
        }
    }

    [Theory]
    [InlineData("""{"start":9223372036854775807}""")]
    [InlineData("""{"start":9223372036854775806,"end":9223372036854775807}""")]
    [InlineData("""{"start":-9223372036854775808,"end":9223372036854775807}""")]
    [InlineData("""{"page":9223372036854775807,"pageSize":10000}""")]
    [InlineData("""{"page":2,"pageSize":0}""")]
    public Task A_window_may_be_anywhere(string query) => AssertAnsweredAsync(Encoding.UTF8.GetBytes(query));

    private async Task AssertAnsweredAsync(byte[] body)
    {
        var reply = await data.Server.QueryAsync("orders", new ByteArrayContent(body));
        if (reply.Status != 200)
            reply.AssertProblem(400, reply.Text.Contains("limit_exceeded") ? "limit_exceeded" : "invalid_request");
        Assert.DoesNotMatch("SELECT|Exception|GridApi\\.", reply.Text);
    }

    [GeneratedRegex("""
        "[^"]*"|\d+|true|null
        """)]
    private static partial Regex Token();
}
