using System.Buffers.Text;
using System.Security.Cryptography;
using GridApi.Core.Errors;
using GridApi.Server.Hosting;
using GridApi.Tests.Harness;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Access;

public sealed class TokenTests(TokenTests.Notes notes) : IClassFixture<TokenTests.Notes>
{
    private const string Settings = "{" + Tokens.Auth + "}";
    private const string Grids = "/api/v1/grids";

    [Theory]
    [InlineData("{'exp': 1000}", "expired")]
    [InlineData("{'exp': null}", "'exp'")]
    [InlineData("{'nbf': 3900000000}", "not valid yet")]
    [InlineData("{'aud': 'mail'}", "audience")]
    [InlineData("{'aud': null}", "audience")]
    [InlineData("{'iss': 'others'}", "issuer")]
    [InlineData("{'iss': null}", "issuer")]
    public async Task A_token_with_a_wrong_claim_is_refused(string claims, string word) =>
        (await notes.Server.As(claims).GetAsync(Grids)).AssertProblem(401, "unauthenticated", null, word);

    [Fact]
    public async Task Only_a_token_signed_with_the_key_is_believed()
    {
        Assert.Equal([1], (await notes.Server.As("{}").QueryAsync("notes")).Ids);
        var bare = Tokens.Make("""{"alg":"none"}""", "{}", _ => []);
        foreach (var token in new[] { "text", "a.b.c", Tokens.For("{}", Tokens.Key + "!"), bare })
            (await notes.Server.WithToken(token).GetAsync(Grids)).AssertProblem(401, "unauthenticated", null, "signature");
    }

    [Theory]
    [InlineData("/api/v1/nothing")]
    [InlineData("/API/V1/GRIDS")]
    [InlineData("/api/v1/grids/missing/rows")]
    [InlineData("/api/v1/grids/notes/query")]
    public async Task Any_path_under_api_asks_for_a_token(string path)
    {
        (await notes.Server.GetAsync(path)).AssertProblem(401, "unauthenticated", null, "Authorization: Bearer");
        using var response = await notes.Server.Http.GetAsync(path);
        Assert.Equal("Bearer", response.Headers.WwwAuthenticate.ToString());
    }

    [Fact]
    public async Task The_document_offers_a_bearer_scheme_and_names_no_grid()
    {
        var document = await notes.Server.GetAsync("/openapi/v1.json");
        var scheme = document["components"].GetProperty("securitySchemes").GetProperty("bearer");
        Assert.Equal("bearer", scheme.GetProperty("scheme").GetString());
        Assert.True(document["paths"].GetProperty(Grids).GetProperty("get").GetProperty("security")[0].TryGetProperty("bearer", out _));
        Assert.False(document["paths"].GetProperty("/health/live").GetProperty("get").TryGetProperty("security", out _));
        Assert.DoesNotContain("\"notes\"", document.Text);
    }

    [Fact]
    public async Task With_auth_any_address_and_host_name_will_do()
    {
        var open = new ServerOptions { Connection = "", Urls = "http://0.0.0.0:80" };
        Assert.Throws<SetupException>(() => GridServer.CheckAddresses(open));
        GridServer.CheckAddresses(open with { Settings = Settings });

        using var request = new HttpRequestMessage(HttpMethod.Get, Grids);
        (request.Headers.Host, request.Headers.Authorization) = ("grids.example.test", new("Bearer", Tokens.For("{}")));
        using var response = await notes.Server.Http.SendAsync(request);
        Assert.Equal(200, (int)response.StatusCode);
    }

    [Fact]
    public async Task A_page_may_send_its_token_and_read_a_refusal()
    {
        const string Origin = "http://localhost:5173";
        var options = new ServerOptions { Connection = notes.Database.ConnectionString, Settings = Settings, Urls = "http://127.0.0.1:0" };
        await using var server = await GridServer.StartAsync(options with { CorsOrigins = [Origin] });
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(server.Addresses[0]) };
        http.DefaultRequestHeaders.Add("Origin", Origin);
        using var asking = new HttpRequestMessage(HttpMethod.Options, Grids);
        asking.Headers.Add("Access-Control-Request-Method", "GET");
        asking.Headers.Add("Access-Control-Request-Headers", "authorization,if-match,last-event-id");
        using var preflight = await http.SendAsync(asking);
        Assert.Equal(["authorization,if-match,last-event-id"], preflight.Headers.GetValues("Access-Control-Allow-Headers"));

        using var error = await http.GetAsync(Grids);
        Assert.Equal(401, (int)error.StatusCode);
        var exposed = error.Headers.GetValues("Access-Control-Expose-Headers").Single().Split(',').ToHashSet();
        Assert.Superset(new HashSet<string> { "Server-Timing", "Content-Disposition", "WWW-Authenticate" }, exposed);
    }

    [Fact]
    public async Task An_authority_supplies_the_issuer_and_its_keys()
    {
        using RSA own = RSA.Create(2048), other = RSA.Create(2048);
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(System.Net.IPAddress.Loopback, 0));
        builder.Services.AddRouting();
        await using var issuer = builder.Build();
        var modulus = Base64Url.EncodeToString(own.ExportParameters(false).Modulus);
        issuer.MapGet("/.well-known/openid-configuration", () => $$"""{"issuer":"tests","jwks_uri":"{{issuer.Urls.Single()}}/keys"}""");
        issuer.MapGet("/keys", () => $$"""{"keys":[{"kty":"RSA","kid":"k","n":"{{modulus}}","e":"AQAB"}]}""");
        await issuer.StartAsync();

        await using var server = await TestServer.StartAsync(
            notes.Database, $$"""{ "auth": { "authority": "{{issuer.Urls.Single()}}", "audience": "grids" } }""");
        string Token(RSA key, string claims = "{}") => Tokens.Make(
            """{"alg":"RS256","kid":"k"}""", claims, content => key.SignData(content, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1));
        Assert.Equal([1], (await server.WithToken(Token(own)).QueryAsync("notes")).Ids);
        foreach (var token in new[] { Token(other), Token(own, "{'iss': 'others'}"), Token(own, "{'aud': 'mail'}"), Tokens.For("{}") })
            (await server.WithToken(token).GetAsync(Grids)).AssertProblem(401, "unauthenticated");
    }

    public sealed class Notes() : ServedDatabase("create table notes (id int primary key); insert into notes values (1)", Settings);
}
