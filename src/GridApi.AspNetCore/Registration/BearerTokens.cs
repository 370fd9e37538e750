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
using Microsoft.IdentityModel.Tokens;

namespace GridApi.AspNetCore.Registration;

/// <summary>What a request's token says, once its signature and lifetime have been checked.</summary>
internal sealed record VerifiedToken(Caller Caller, DateTimeOffset? ExpiresAt);

/// <summary>Has ASP.NET Core's JWT handler check each request's token, and names the caller from it.</summary>
internal static class BearerTokens
{

    private const string Scheme = "GridApi";

    public static IServiceCollection AddBearerTokens(this IServiceCollection services, AuthSettings auth)
    {
        // AddAuthentication would bring data protection, which writes keys to the disk that nothing here uses.
        services.AddAuthenticationCore().AddWebEncoders();
        services.AddSingleton<IPostConfigureOptions<JwtBearerOptions>, JwtBearerPostConfigureOptions>();
        new AuthenticationBuilder(services).AddScheme<JwtBearerOptions, JwtBearerHandler>(Scheme, options => Configure(options, auth));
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
                http.Response.Headers.WWWAuthenticate = result.None ? "Bearer" : "Bearer error=\"invalid_token\"";
                await Problem.SendAsync(http.Response, new(ErrorCode.Unauthenticated, Explain(result.Failure)));
                return;
            }

            var caller = new Caller(result.Principal.Claims.ToLookup(claim => claim.Type, ValueOf, StringComparer.Ordinal));
            http.Features.Set(new VerifiedToken(caller, result.Properties.ExpiresUtc));
        }

        await next(http);
    }

    private static void Configure(JwtBearerOptions options, AuthSettings auth)
    {
        options.MapInboundClaims = false;
        options.SaveToken = false;
        var checks = options.TokenValidationParameters;
        checks.ValidIssuer = auth.Issuer;
        checks.ValidAudience = auth.Audience;
        checks.ClockSkew = TimeSpan.FromSeconds(30);
        if (auth.Authority is { } authority)
        {
            options.Authority = authority.AbsoluteUri;
            options.RequireHttpsMetadata = !authority.IsLoopback;
            options.BackchannelTimeout = TimeSpan.FromSeconds(10);
            options.BackchannelHttpHandler = new SocketsHttpHandler { UseProxy = !authority.IsLoopback };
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
        SecurityTokenInvalidAudienceException => "The token is for another audience. Get one whose 'aud' names this server.",
        SecurityTokenInvalidIssuerException => "The token is from another issuer. Get one from the issuer that this server trusts.",
        _ => "The token is malformed, or its signature cannot be confirmed. Get a new one.",
    };

    // The handler gives every value as text, and one claim for each item of a list.
    private static JsonElement ValueOf(Claim claim)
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
