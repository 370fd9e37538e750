using GridApi.AspNetCore.Access;
using GridApi.AspNetCore.Admission;
using GridApi.Core.Errors;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Monitoring;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.AspNetCore.Recovery;

/// <summary>
/// Runs an action again, if nothing of its reply has been sent: after a change of the schema, which rolled back whatever it wrote,
/// and for a read also once after a dead pooled connection.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class RecoveredAttribute : Attribute, IAsyncActionFilter, IOrderedFilter
{
    // A migration may take several steps.
    private const int MostRepeats = 3;

    /// <summary>Innermost, so that a second run of the action skips no other filter.</summary>
    public int Order => int.MaxValue;

    public async Task OnActionExecutionAsync(ActionExecutingContext context, ActionExecutionDelegate next)
    {
        var (run, http) = (await next(), context.HttpContext);
        for (var repeats = 0; run.Exception is not null && !http.RequestAborted.IsCancellationRequested; repeats++)
        {
            var access = http.RequestServices.GetRequiredService<RequestAccess>();
            if (!await MayHelpAsync(run, access, repeats) || http.Response.HasStarted || repeats == MostRepeats)
            {
                return;
            }

            access.Refresh();
            run.Exception = await RunAgainAsync(((ControllerBase)context.Controller).ControllerContext);
        }
    }

    // A controller holds the grids that it was made with. MVC calls an action only once, but ours take no parameters.
    private static async Task<Exception?> RunAgainAsync(ControllerContext context)
    {
        var (services, action) = (context.HttpContext.RequestServices, context.ActionDescriptor);
        try
        {
            var controller = (ControllerBase)ActivatorUtilities.CreateInstance(services, action.ControllerTypeInfo);
            controller.ControllerContext = context;
            RequestTrace.Current?.Rows = 0;
            await action.MethodInfo.CreateDelegate<Func<Task>>(controller)();
            return null;
        }
        catch (Exception failure)
        {
            return failure;
        }
    }

    private static async Task<bool> MayHelpAsync(ActionExecutedContext run, RequestAccess access, int repeats)
    {
        var (http, failure) = (run.HttpContext, run.Exception!);
        var isSafeMethod = HttpMethods.IsGet(http.Request.Method) || HttpMethods.IsHead(http.Request.Method);
        var writes = Ticket.Of(http)?.Traffic is Traffic.Write && !isSafeMethod;
        if (failure.InnerException is StaleSnapshotException)
        {
            return true;
        }

        if (failure.InnerException is DeadConnectionException)
        {
            return repeats == 0 && !writes;
        }

        var watcher = http.RequestServices.GetRequiredService<ICatalogWatcher>();
        if (Failures.SuggestsSchemaChange(failure))
        {
            // Under an unchanged schema the failure stands as it is.
            if ((!access.IsOutdated && !await watcher.CheckAsync(http.RequestAborted)) || access.IsOutdated)
            {
                run.Exception = DatabaseErrors.TableChanged(failure);
            }
        }
        else if (!MayNameWhatIsNew(failure) && !access.MetClosedGrid)
        {
            return false;
        }
        else if (!access.IsOutdated)
        {
            await watcher.CheckIfIdleAsync(http.RequestAborted);
        }

        // An application's own code has run in an edit, and its context may still track the entities.
        return access.IsOutdated && !(writes && http.RequestServices.GetRequiredService<Database>().Lender is not null);
    }

    // An unknown grid, field or label, or a value of a column's new type.
    private static bool MayNameWhatIsNew(Exception failure) =>
        failure is RequestException { Code: var code }
        && (code == ErrorCode.InvalidRequest || code == ErrorCode.NotFound || code == ErrorCode.InvalidRow);
}
