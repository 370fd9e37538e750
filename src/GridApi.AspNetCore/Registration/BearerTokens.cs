using System.Security.Claims;
using System.Text.Json;
using GridApi.AspNetCore.Http;
using GridApi.AspNetCore.Runtime;
using GridApi.Core.Errors;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Settings;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;

namespace GridApi.AspNetCore.Registration;

/// <summary>What a request's token says, once its signature and lifetime have been checked.</summary>
internal sealed record VerifiedToken(Caller Caller, DateTimeOffset? ExpiresAt, JsonWebToken Token)
{
    /// <summary>The claims as JSON, exactly as the issuer wrote them.</summary>
    public string ReadPayload() => Base64UrlEncoder.Decode(Token.EncodedPayload);
}

/// <summary>Has ASP.NET Core's JWT handler validate each request's token, and makes the caller from its claims.</summary>
internal static class BearerTokens
{

    private const string Scheme = "GridApi";
    private const int MaxDocumentBytes = 10 * 1024 * 1024;

    public static IServiceCollection AddBearerTokens(this IServiceCollection services, AuthSettings auth)
    {
        // AddAuthentication would bring data protection, which writes keys to the disk that nothing here uses.
        services.AddAuthenticationCore().AddWebEncoders();
        services.AddSingleton<AuthorityKeys>();
        services.AddOptions<JwtBearerOptions>(Scheme).Configure<AuthorityKeys>((options, keys) => Configure(options, auth, keys));
        services.AddSingleton<IPostConfigureOptions<JwtBearerOptions>, JwtBearerPostConfigureOptions>();
        new AuthenticationBuilder(services).AddScheme<JwtBearerOptions, JwtBearerHandler>(Scheme, configureOptions: null);
        return services;
    }

    /// <summary>
    /// Middleware that requires a token under <c>/api</c>. It runs before routing, so that an unknown route is rejected like one that
    /// exists.
    /// </summary>
    public static async Task RequireAsync(HttpContext http, RequestDelegate next)
    {
        if (http.Request.Path.StartsWithSegments("/api", StringComparison.OrdinalIgnoreCase))
        {
            var result = await http.AuthenticateAsync(Scheme);
            if (!result.Succeeded)
            {
                await RefuseAsync(http, result);
                return;
            }
        }

        await next(http);
    }

    private static Task RefuseAsync(HttpContext http, AuthenticateResult result)
    {
        var keys = http.RequestServices.GetRequiredService<AuthorityKeys>();
        if (!result.None && keys.IsDown && (!keys.HasKeys || result.Failure is SecurityTokenSignatureKeyNotFoundException))
        {
            return Problem.SendAsync(http.Response, new(
                ErrorCode.AuthorityUnavailable,
                "The server cannot fetch its identity provider's keys, so it cannot check tokens. Its log says why. Try again shortly."));
        }

        http.Response.Headers.WWWAuthenticate = result.None ? "Bearer" : "Bearer error=\"invalid_token\"";
        return Problem.SendAsync(http.Response, new(ErrorCode.Unauthenticated, Explain(result.Failure)));
    }

    private static Task IdentifyCallerAsync(TokenValidatedContext validated, AuthSettings auth)
    {
        var claims = validated.Principal!.Claims.ToLookup(claim => claim.Type, ValueOf, StringComparer.Ordinal);
        var caller = new Caller(claims) { Names = auth.Claims };
        if (auth.AudienceClaim is { } name && !caller.Find(name).Any(value => auth.Audiences.Contains(value.ToString())))
        {
            validated.Fail(new SecurityTokenInvalidAudienceException("The token's audience claim names no accepted audience."));
        }
        else
        {
            validated.HttpContext.Features.Set(
                new VerifiedToken(caller, validated.Properties.ExpiresUtc, (JsonWebToken)validated.SecurityToken));
        }

        return Task.CompletedTask;
    }

    private static void Configure(JwtBearerOptions options, AuthSettings auth, AuthorityKeys keys)
    {
        options.MapInboundClaims = false;
        options.SaveToken = false;
        options.Events = new() { OnTokenValidated = validated => IdentifyCallerAsync(validated, auth) };
        var checks = options.TokenValidationParameters;
        checks.ValidIssuer = auth.Issuer;
        checks.ValidAudiences = auth.Audiences;
        checks.ValidateAudience = auth.AudienceClaim is null;
        checks.ClockSkew = TimeSpan.FromSeconds(30);
        if (auth.Tenants.Count > 0)
        {
            checks.IssuerValidatorUsingConfiguration = (issuer, token, _, provider) =>
                TenantIssuers.Validate(issuer, token, auth, provider);
        }

        if (auth.Authority is { } authority)
        {
            var isPrivate = authority.IsLoopback || authority.Scheme == Uri.UriSchemeHttp;
            var client = new HttpClient(new SocketsHttpHandler { UseProxy = !isPrivate })
            {
                Timeout = TimeSpan.FromSeconds(10),
                MaxResponseContentBufferSize = MaxDocumentBytes,
            };
            options.ConfigurationManager = new ConfigurationManager<OpenIdConnectConfiguration>(
                authority.AbsoluteUri.TrimEnd('/') + "/.well-known/openid-configuration",
                keys,
                new HttpDocumentRetriever(client) { RequireHttps = !isPrivate });
        }
        else
        {
            checks.IssuerSigningKey = new SymmetricSecurityKey(auth.SigningKey);
            checks.ValidAlgorithms = [SecurityAlgorithms.HmacSha256];
        }
    }

    private static string Explain(Exception? failure) => failure switch
    {
        null => GridHolder.TokenNeeded,
        SecurityTokenExpiredException => "The token has expired. Get a new one.",
        SecurityTokenNoExpirationException => "The token has no 'exp'. Get one that expires.",
        SecurityTokenNotYetValidException => "The token is not valid yet. Check the clock of its issuer.",
        SecurityTokenInvalidAudienceException => "The token is for another audience. Get one that is meant for this server.",
        SecurityTokenInvalidIssuerException => "The token is from another issuer. Get one from the issuer that this server trusts.",
        _ => "The token is malformed, or its signature cannot be confirmed. Get a new one.",
    };

    /// <summary>A claim's value as JSON. The handler gives every value as text, and one claim for each item of a list.</summary>
    public static JsonElement ValueOf(Claim claim)
    {
        try
        {
            if (claim.ValueType is ClaimValueTypes.Integer or ClaimValueTypes.Integer32 or ClaimValueTypes.Integer64
                or ClaimValueTypes.Double or ClaimValueTypes.Boolean or JsonClaimValueTypes.Json or JsonClaimValueTypes.JsonArray)
            {
                return JsonElement.Parse(claim.ValueType is ClaimValueTypes.Boolean ? claim.Value.ToLowerInvariant() : claim.Value);
            }
        }
        catch (JsonException)
        {
            return JsonElement.Parse("null");
        }

        return JsonSerializer.SerializeToElement(claim.Value);
    }
}
