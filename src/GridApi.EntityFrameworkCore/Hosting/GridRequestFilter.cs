using GridApi.AspNetCore.Access;
using GridApi.AspNetCore.Controllers;
using GridApi.AspNetCore.Problems;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Serving;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Mvc.Controllers;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.EntityFrameworkCore.Hosting;

/// <summary>Runs around each of GridApi's actions: finds the request's context, its database's services and its caller.</summary>
internal sealed class GridRequestFilter(ApiDefinition api) : IAsyncResourceFilter, IOrderedFilter
{
    /// <summary>Just before admission, since the application's own filters may choose the tenant.</summary>
    public int Order => int.MaxValue - 1;

    public async Task OnResourceExecutionAsync(ResourceExecutingContext context, ResourceExecutionDelegate next)
    {
        var (http, host) = (context.HttpContext, context.HttpContext.RequestServices);
        try
        {
            var request = GridRequest.Current = new((DbContext)host.GetRequiredService(api.ContextType), host);
            var site = await host.GetRequiredService<Sites>().FindAsync(request.Context, http.RequestAborted);
            await using var scope = site.CreateScope();
            var access = scope.ServiceProvider.GetRequiredService<RequestAccess>();
            access.Caller = await HostCaller.ReadAsync(http, api, site.Roles);
            access.ExpiresAt = http.Features.Get<IAuthenticateResultFeature>()?.AuthenticateResult?.Properties?.ExpiresUtc;
            request.SharesQueries =
                (context.ActionDescriptor as ControllerActionDescriptor)?.ControllerTypeInfo == typeof(EventsController);
            http.RequestServices = access.Services = request.Services = site.Combine(scope.ServiceProvider, host);
            await next();
        }
        catch (Exception failure)
        {
            // MVC's exception filters do not reach this far out.
            await new ProblemFilterAttribute().OnExceptionAsync(new(context, []) { Exception = failure });
        }
        finally
        {
            http.RequestServices = host;
        }
    }
}
