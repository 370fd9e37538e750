using GridApi.AspNetCore.Pipeline;
using GridApi.AspNetCore.Runtime;

namespace GridApi.AspNetCore.Registration;

/// <summary>The host for GridApi's own server. It has one database, and identifies its callers by their bearer tokens.</summary>
internal sealed class ServerHost(GridRuntime runtime) : IGridHost
{
    public ValueTask ResolveAsync(RequestContext context)
    {
        context.Runtime = runtime;
        if (context.Transport.Http?.Features.Get<VerifiedToken>() is { } token)
        {
            var roles = runtime.Settings.Auth!.Database;
            context.Caller = roles is null
                ? token.Caller
                : token.Caller with { Database = new(roles.RoleOf(token.Caller), token.ReadPayload()) };
            context.ExpiresAt = token.ExpiresAt;
        }

        return default;
    }
}
