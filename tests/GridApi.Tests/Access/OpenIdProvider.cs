using System.Buffers.Text;
using System.Net;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Access;

/// <summary>An OpenID Connect provider on a free loopback port, which publishes one RSA key under any path.</summary>
public sealed class OpenIdProvider(WebApplication app, RSA key) : IAsyncDisposable
{
    public string Url => app.Urls.Single();

    /// <summary>Whether it answers every request with a 502.</summary>
    public bool IsDown { get; set; }

    public static async Task<OpenIdProvider> StartAsync(string issuer)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        builder.Services.AddRouting();
        var app = builder.Build();
        var key = RSA.Create(2048);
        var provider = new OpenIdProvider(app, key);
        var modulus = Base64Url.EncodeToString(key.ExportParameters(false).Modulus);

        app.MapGet("/keys", () => $$"""{"keys":[{"kty":"RSA","kid":"k","n":"{{modulus}}","e":"AQAB"}]}""");
        app.MapGet("/{**path}", (string path) => !provider.IsDown
            && path.EndsWith(".well-known/openid-configuration", StringComparison.Ordinal)
            ? Results.Text($$"""{"issuer":"{{issuer}}","jwks_uri":"{{provider.Url}}/keys"}""")
            : Results.StatusCode(StatusCodes.Status502BadGateway));
        await app.StartAsync();
        return provider;
    }

    /// <summary>A token with claims as <see cref="Tokens.For"/> takes them.</summary>
    public string Sign(string claims) => Tokens.Make(
        """{"alg":"RS256","kid":"k"}""", claims, content => key.SignData(content, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1));

    public async ValueTask DisposeAsync()
    {
        await app.DisposeAsync();
        key.Dispose();
    }
}
