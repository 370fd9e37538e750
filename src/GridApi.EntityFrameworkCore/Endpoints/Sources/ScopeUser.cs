using System.Security.Claims;
using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.EntityFrameworkCore.Endpoints.Sources;

/// <summary>The user of a service scope, which is an HTTP request or a Blazor circuit. A scope of neither has an anonymous one.</summary>
internal sealed class ScopeUser(IServiceProvider services, IHttpContextAccessor accessor) : IDisposable
{
    /// <summary>Serializes the scope's calls, since they share its DbContext and a component's calls may overlap.</summary>
    public SemaphoreSlim Gate { get; } = new(1);

    /// <summary>The HTTP request of the user, or a stand-in that holds only the user.</summary>
    public async Task<HttpContext> FindAsync()
    {
        // A circuit outlives the request that opened it, and its user may have signed out since.
        var ofCircuit = await UserOfCircuitAsync();
        return ofCircuit is null && accessor.HttpContext is { } http
            ? http
            : new DefaultHttpContext { RequestServices = services, User = ofCircuit ?? new(new ClaimsIdentity()) };
    }

    public void Dispose() => Gate.Dispose();

    private async Task<ClaimsPrincipal?> UserOfCircuitAsync()
    {
        if (accessor.HttpContext?.RequestServices == services || services.GetService<AuthenticationStateProvider>() is not { } provider)
        {
            return null;
        }

        try
        {
            return (await provider.GetAuthenticationStateAsync()).User;
        }
        catch (InvalidOperationException)
        {
            // Blazor registers the provider for every scope, but gives it a user only in a component's.
            return null;
        }
    }
}
