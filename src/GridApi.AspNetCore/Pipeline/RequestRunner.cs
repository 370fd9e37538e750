using System.Diagnostics;
using GridApi.AspNetCore.Admission;
using GridApi.Core.Editing;
using GridApi.Core.Grids;
using GridApi.Core.Queries;
using GridApi.Postgres.Bulk;
using GridApi.Postgres.Editing;
using NodaTime;

namespace GridApi.AspNetCore.Pipeline;

/// <summary>Checks a query against its grid's limits and resolves its names and values, as <c>QueryBinder.Bind</c> does.</summary>
internal delegate TBound QueryBinding<out TBound>(Query query, Grid grid, DateTimeOffset now);

/// <summary>
/// The way of every request:
/// <code>trace → admit → attempt { find grid → read → prepare → validate → bind → plan → execute → write } → problem</code>
/// A call in the same process takes it through <see cref="RunAsync"/>. MVC calls the same three stages one inside the other, since an
/// application's own filters stand between them (see <c>GridPipelineAttribute</c>).
/// </summary>
internal sealed class RequestRunner(IGridHost host, Drain drain)
{
    public Task RunAsync(RequestContext context, Func<Task> action) =>
        TraceAsync(context, () => AdmitAsync(context, () => AttemptAsync(context, action)));

    /// <summary>The action of a request that reads rows. The writer plans and executes the query while it writes the reply.</summary>
    public static async Task QueryAsync<TBound>(
        RequestContext context, Func<Grid, ValueTask<Query>> read, QueryBinding<TBound> bind, Func<RequestContext, TBound, Task> write)
    {
        var grid = context.FindGrid();
        var query = await read(grid);
        query = await QueryPreparation.RunAsync(query, grid, context);
        var bound = bind(query, grid, context.Runtime.Clock.GetUtcNow());
        await write(context, bound);
    }

    /// <summary>The action of a request that changes rows. <c>EditExecutor</c> shows the steps of its transaction.</summary>
    public static async Task EditAsync(
        RequestContext context, Func<Grid, ValueTask<EditRequest>> read, Func<EditRequest, List<SavedChange>, Task> write)
    {
        var grid = context.FindGrid();
        EditErrors.RequireEditable(grid);
        var request = await read(grid) with { Services = context.Transport.Services };
        var edits = new EditService(context.Runtime.CreateRowStore(context), context.Runtime.Clock);
        var saved = await edits.ApplyAsync(grid, request, context.Cancellation);
        await write(request, saved);
    }

    /// <summary>Runs a bulk edit or an import in its one transaction, which the work must finish.</summary>
    public static Task<T> EditManyAsync<T>(RequestContext context, Grid grid, DateTimeZone zone, Func<ManyRowsEdit, Task<T>> work)
    {
        var runtime = context.Runtime;
        var options = new ManyRowsOptions(zone, runtime.Clock.GetUtcNow(), context.Transport.Services);
        return runtime.CreateRowStore(context).TransactAsync(
            grid, transaction => work(new(grid, (ISqlRowTransaction)transaction, runtime.Database.EnvironmentFor(context), options)));
    }

    /// <summary>Records the request's span and metrics, and logs it if it was slow.</summary>
    public static async Task TraceAsync(RequestContext context, Func<Task> next)
    {
        var started = Stopwatch.GetTimestamp();
        using var span = Telemetry.Start(context.Transport);
        try
        {
            await next();
        }
        finally
        {
            Telemetry.Record(context, span, Stopwatch.GetElapsedTime(started));
            RequestLog.IfSlow(context);
        }
    }

    /// <summary>Finds the database and the caller, waits for the request's slot, and reports any failure as a problem.</summary>
    public async Task AdmitAsync(RequestContext context, Func<Task> next)
    {
        drain.Enter();
        try
        {
            await host.ResolveAsync(context);
            using var lease = await AdmissionControl.AdmitAsync(context, drain);
            await next();
        }
        catch (Exception failure)
        {
            await Problems.ReportAsync(context, failure);
        }
        finally
        {
            drain.Leave();
        }
    }

    /// <summary>Runs the action, and retries it after a failure that another attempt may fix.</summary>
    public static async Task AttemptAsync(RequestContext context, Func<Task> action)
    {
        context.ReadRoute = context.Runtime.Replicas is null ? null : context.Transport.OpenReadRoute();
        RetryPolicy? retries = null;
        while (true)
        {
            try
            {
                await action();
                return;
            }
            catch (Exception failure)
            {
                retries ??= new(context);
                await retries.PrepareRetryOrThrowAsync(failure);
            }
        }
    }
}
