using System.Collections.Concurrent;
using GridApi.AspNetCore.Pipeline;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Querying;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.EntityFrameworkCore.Hosting;

/// <summary>GridApi as a library in an application. The request's DbContext selects the database, and its user is the caller.</summary>
internal sealed class ApplicationHost(IEnumerable<ApiDefinition> apis, ModelRuntimes runtimes) : IGridHost
{
    private readonly ConcurrentDictionary<Type, ApiDefinition> byContext = new();

    public async ValueTask ResolveAsync(RequestContext context)
    {
        // An application's own query comes with its context.
        var api = context.App is AppContextScope scope ? byContext.GetOrAdd(scope.Context.GetType(), ApiOf) : ApiOf(context.Transport);
        var services = context.Transport.Services;
        var http = context.Transport.Http;
        var isOwnQuery = context.App is not null;
        context.App ??= new AppContextScope((DbContext)services.GetRequiredService(api.ContextType), services);

        var runtime = await runtimes.FindAsync(api, context);
        context.Runtime = runtime;
        var roles = isOwnQuery ? [] : runtime.Roles;
        context.Caller = await AppCaller.ReadAsync(http ?? new DefaultHttpContext { RequestServices = services }, api, roles);
        context.ExpiresAt = http?.Features.Get<IAuthenticateResultFeature>()?.AuthenticateResult?.Properties?.ExpiresUtc;
    }

    /// <summary>The <c>AddGridApi</c> call for a context, or the default settings if there is none.</summary>
    private ApiDefinition ApiOf(Type contextType) =>
        apis.FirstOrDefault(api => contextType.IsAssignableTo(api.ContextType)) ?? new(contextType);

    /// <summary>
    /// The <c>AddGridApi</c> call that a request is for: that of its route, or else that of the grid's name, which is unique.
    /// </summary>
    public ApiDefinition ApiOf(ITransport transport) => transport is HttpTransport route
        ? route.Http.GetEndpoint()!.Metadata.GetRequiredMetadata<ApiDefinition>()
        : apis.FirstOrDefault(api => HasGrid(api, transport.GridName ?? "")) ?? apis.First();

    // A grid is found in any letter case, and an owned collection's grid has its owner's name before a dot.
    private static bool HasGrid(ApiDefinition api, string name) =>
        api.Grids.Exists(grid => GridDefinition.Covers(grid.Name.ToUpperInvariant(), name.Trim().ToUpperInvariant()));
}
