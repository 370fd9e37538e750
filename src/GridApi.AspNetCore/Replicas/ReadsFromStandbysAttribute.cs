using GridApi.AspNetCore.Monitoring;
using GridApi.Core.Errors;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Monitoring;
using GridApi.Postgres.Replicas;
using Microsoft.AspNetCore.Mvc.Controllers;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.AspNetCore.Replicas;

/// <summary>Lets a controller's reads go to standbys. With a single host it adds no filter.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class ReadsFromStandbysAttribute : Attribute, IFilterFactory, IOrderedFilter
{
    public bool IsReusable => true;

    /// <summary>Inside all but the recovery, so that a second run of the action skips no other filter.</summary>
    public int Order => int.MaxValue - 1;

    public IFilterMetadata CreateInstance(IServiceProvider serviceProvider) =>
        serviceProvider.GetService<Database>()?.Hosts is null ? this : new Routing();

    private sealed class Routing : IAsyncActionFilter
    {
        public async Task OnActionExecutionAsync(ActionExecutingContext context, ActionExecutionDelegate next)
        {
            var (request, response) = (context.HttpContext.Request, context.HttpContext.Response);
            var route = ReadRoute.Current = new() { After = PositionToken.Read(request) };
            response.OnStarting(() =>
            {
                if (PositionToken.Spell(route.Written) is { } token)
                {
                    response.Headers[PositionToken.Header] = token;
                }

                return Task.CompletedTask;
            });

            var run = await next();
            if (run.Exception is RequestException failure && route is { HasLostStandby: true, Written: null } && !response.HasStarted)
            {
                RequestLog.LostStandby(context, failure);
                run.ExceptionHandled = true;
                await RunAgainAsync(context);
            }
        }

        // Rows that the standby gave went with the action's buffer. MVC calls an action only once, but ours take no parameters.
        private static Task RunAgainAsync(ActionExecutingContext context)
        {
            RequestTrace.Current?.Rows = 0;
            return ((ControllerActionDescriptor)context.ActionDescriptor).MethodInfo.CreateDelegate<Func<Task>>(context.Controller)();
        }
    }
}
