using System.Text;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Errors;

public sealed class BadRequestTests(Orders data) : IClassFixture<Orders>
{
    [Theory]
    [InlineData("""{"fitler":{}}""", "fitler", "'filter'")]
    [InlineData("""{"limit":1,"LIMIT":2}""", "LIMIT", "twice")]
    [InlineData("""{"start":-1}""", "start")]
    [InlineData("""{"start":1.5}""", "start", "whole")]
    [InlineData("""{"start":5,"end":4}""", "end", "start")]
    [InlineData("""{"limit":-1}""", "limit")]
    [InlineData("""{"page":0}""", "page", "1")]
    [InlineData("""{"end":5,"limit":5}""", null, "end", "limit")]
    [InlineData("""{"start":0,"page":1}""", null, "start", "page")]
    [InlineData("""{"after":"a","before":"b"}""", null, "after", "before")]
    [InlineData("""{"after":"nonsense"}""", "after", "cursor")]
    [InlineData("""{"count":"exactly"}""", "count", "'exact'")]
    [InlineData("""{"timeZone":"Europe/Pariss"}""", "timeZone", "Europe/Paris")]
    [InlineData("""{"sort":[{"field":"id"},{"field":"totl"}]}""", "sort[1].field", "'total'")]
    [InlineData("""{"sort":[{"field":"id","direction":"down"}]}""", "sort[0].direction", "desc")]
    [InlineData("""{"sort":[{"field":"name","absolute":true}]}""", null, "absolute")]
    [InlineData("""{"fields":["id","nmae"]}""", "fields[1]", "'name'")]
    [InlineData("""{"search":{}}""", "search")]
    [InlineData("[]", "$", "object")]
    [InlineData("""{"filter":""", null, "JSON")]
    [InlineData("{} {}", null, "JSON")]
    public async Task A_wrong_query_is_refused_at_its_place(string query, string? path, params string[] words) =>
        (await data.Server.QueryAsync("orders", query)).AssertInvalid(path, words);

    [Theory]
    [InlineData("""{"and":[{},{"field":"id","op":"equls","value":1}]}""", "filter.and[1].op", "equls")]
    [InlineData("""{"Or":[null,{"NOT":{"Field":"idd","op":"isNull"}}]}""", "filter.Or[1].NOT.Field", "'id'")]
    [InlineData("""{"field":"id","op":"eq","valeu":1}""", "filter.valeu", "'value'")]
    [InlineData("""{"field":"id","value":1}""", "filter.op")]
    [InlineData("""{"field":"id","op":"eq"}""", "filter.value")]
    [InlineData("""{"field":"id","op":"eq","value":null}""", "filter.value", "isNull")]
    [InlineData("""{"field":"id","op":"between","value":[1,null]}""", "filter.value[1]", "isNull")]
    [InlineData("""{"field":"id","op":"between","value":[1,2,3]}""", "filter.value")]
    [InlineData("""{"field":"id","op":"eq","value":[1]}""", "filter.value")]
    [InlineData("""{"field":"id","op":"isNull","value":false}""", "filter.value")]
    [InlineData("""{"field":"total","op":"eq","value":"xyz"}""", "filter.value", "total", "xyz")]
    [InlineData("""{"field":"day","op":"eq","value":"xyz"}""", "filter.value", "day", "xyz")]
    [InlineData("""{"field":"day","op":"eq","value":"2023-02-29"}""", "filter.value")]
    [InlineData("""{"field":"at","op":"eq","value":"01/02/2024"}""", "filter.value")]
    [InlineData("""{"field":"name","op":"eq","value":"a\u0000"}""", "filter.value")]
    [InlineData("""{"ids":[1,"x"]}""", "filter.ids[1]")]
    [InlineData("""{"idz":[1]}""", "filter.idz", "'ids'")]
    [InlineData("""{"and":{}}""", "filter.and", "list")]
    [InlineData("""{"and":[7]}""", "filter.and[0]")]
    public async Task A_wrong_filter_is_refused_at_its_place(string filter, string path, params string[] words) =>
        (await data.Server.FilterAsync("orders", filter)).AssertInvalid(path, words);

    [Theory]
    [InlineData("application/json", "\uFEFF{\"limit\":2}", 2)]
    [InlineData("application/x-www-form-urlencoded", """{"limit":2}""", 2)]
    [InlineData(null, """{"limit":2}""", 2)]
    [InlineData(null, "", 3)]
    public async Task A_read_needs_no_ceremony(string? type, string body, int rows)
    {
        using var content = new ByteArrayContent(Encoding.UTF8.GetBytes(body));
        content.Headers.ContentType = type is null ? null : new(type);

        Assert.Equal(rows, (await data.Server.QueryAsync("orders", content)).Rows.Length);
    }

    [Fact]
    public async Task A_compressed_body_is_a_415()
    {
        using var content = new ByteArrayContent([0x1f, 0x8b]) { Headers = { ContentEncoding = { "gzip" } } };

        (await data.Server.QueryAsync("orders", content)).AssertProblem(415, "unsupported_media_type", null, "gzip");
    }

    [Fact]
    public async Task An_error_stays_small_whatever_was_sent()
    {
        var reply = await data.Server.FilterAsync("orders", "id", "in", Json.Text(Enumerable.Repeat(new string('x', 500), 2000)));

        reply.AssertInvalid("filter.value[0]");
        Assert.InRange(reply.Text.Length, 1, 20_000);
    }
}
