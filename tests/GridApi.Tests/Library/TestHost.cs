using System.Security.Claims;
using System.Text.Encodings.Web;
using GridApi.Tests.Harness;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace GridApi.Tests.Library;

/// <summary>An application of its own on a free loopback port. A bearer token is "tenant:user:role".</summary>
internal static class TestHost
{
    public static async Task<TestServer> StartAsync(Action<IServiceCollection> configure, Action<WebApplication>? route = null)
    {
        var log = new ErrorLog();
        var builder = WebApplication.CreateEmptyBuilder(new() { ApplicationName = "GridApi.Core" });
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Host.UseDefaultServiceProvider(checks => (checks.ValidateOnBuild, checks.ValidateScopes) = (true, true));
        builder.Logging.AddProvider(log);
        builder.Services.AddRouting().AddHttpContextAccessor().AddWebEncoders();
        builder.Services.AddAuthenticationCore(options => options.DefaultScheme = nameof(Tokens));
        new AuthenticationBuilder(builder.Services).AddScheme<AuthenticationSchemeOptions, Tokens>(nameof(Tokens), _ => { });
        builder.Services.AddSingleton(TimeProvider.System).AddAuthorizationBuilder()
            .AddPolicy("staff", policy => policy.RequireRole("staff", "boss"))
            .AddPolicy("boss", policy => policy.RequireRole("boss"));
        configure(builder.Services);
        var app = builder.Build();
        try
        {
            route?.Invoke(app);
            app.MapControllers();
            await app.StartAsync();
            return new(app, app.Urls.Single(), app.Services, log);
        }
        catch
        {
            await app.DisposeAsync();
            throw;
        }
    }

    private sealed class Tokens(IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logs, UrlEncoder encoder)
        : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
    {
        protected override Task<AuthenticateResult> HandleAuthenticateAsync() => Task.FromResult(
            Request.Headers.Authorization.ToString().Split(' ', ':') is [_, var tenant, var user, var role]
                ? AuthenticateResult.Success(new(
                    new(new ClaimsIdentity([new("tenant", tenant), new("sub", user), new(ClaimTypes.Role, role)], Scheme.Name)),
                    Scheme.Name))
                : AuthenticateResult.NoResult());
    }
}
