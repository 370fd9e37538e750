using GridApi.AspNetCore.Pipeline;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Querying;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.EntityFrameworkCore.Hosting;

/// <summary>GridApi as a library in an application. The request's DbContext selects the database, and its user is the caller.</summary>
internal sealed class ApplicationHost(ApiDefinition api, ModelRuntimes runtimes) : IGridHost
{
    public async ValueTask ResolveAsync(RequestContext context)
    {
        var services = context.Transport.Services;
        var http = context.Transport.Http;
        context.App = new AppContextScope((DbContext)services.GetRequiredService(api.ContextType), services);

        var runtime = await runtimes.FindAsync(context);
        context.Runtime = runtime;
        context.Caller = await AppCaller.ReadAsync(http ?? new DefaultHttpContext { RequestServices = services }, api, runtime.Roles);
        context.ExpiresAt = http?.Features.Get<IAuthenticateResultFeature>()?.AuthenticateResult?.Properties?.ExpiresUtc;
    }
}
