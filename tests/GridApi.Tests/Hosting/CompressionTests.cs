using System.IO.Compression;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Hosting;

public class CompressionTests(CompressionTests.Lines lines) : IClassFixture<CompressionTests.Lines>
{
    [Theory]
    [InlineData("rows?limit=1000", "gzip")]
    [InlineData("rows?limit=10000", "br")]
    [InlineData("export?format=csv", "gzip")]
    [InlineData("export?format=ndjson", "br")]
    public async Task A_large_reply_is_compressed_for_a_client_that_asks(string route, string encoding)
    {
        using var plain = await GetAsync(route, null);
        using var packed = await GetAsync(route, encoding);
        Assert.Empty(plain.Content.Headers.ContentEncoding);
        Assert.Equal([encoding], packed.Content.Headers.ContentEncoding);

        var body = await packed.Content.ReadAsStreamAsync();
        using var text = new StreamReader(
            encoding == "br" ? new BrotliStream(body, CompressionMode.Decompress) : new GZipStream(body, CompressionMode.Decompress));
        Assert.Equal(await plain.Content.ReadAsStringAsync(), await text.ReadToEndAsync());
    }

    [Fact]
    public async Task A_small_reply_is_not()
    {
        using var reply = await GetAsync("rows?limit=1", "gzip, br");
        Assert.Empty(reply.EnsureSuccessStatusCode().Content.Headers.ContentEncoding);
    }

    private async Task<HttpResponseMessage> GetAsync(string route, string? encoding)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, TestServer.PathOf("lines", route));
        request.Headers.TryAddWithoutValidation("Accept-Encoding", encoding ?? "identity");
        return await lines.Server.Http.SendAsync(request);
    }

    public sealed class Lines() : ServedDatabase("""
        create table lines as select i as id, repeat(md5(i::text), 5) as text from generate_series(1, 10000) i;
        alter table lines add primary key (id);
        """);
}
