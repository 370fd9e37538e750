using GridApi.AspNetCore.Access;
using GridApi.AspNetCore.Problems;
using GridApi.AspNetCore.Recovery;
using GridApi.AspNetCore.Requests;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Postgres.Execution;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.Filters;

namespace GridApi.AspNetCore.Admission;

/// <summary>
/// Lets a request in, makes it wait or refuses it, before anything of it is parsed. Its body is received before its turn, so a slow
/// sender holds none.
/// </summary>
internal sealed class AdmissionFilter(GridHolder holder, ICatalogWatcher watcher, Turns turns, RequestRates rates, Drain drain)
{
    private const int SmallBody = 64 * 1024;
    private const int ShortUrl = 8 * 1024;

    public async Task RunAsync(ResourceExecutingContext context, ResourceExecutionDelegate next)
    {
        var http = context.HttpContext;
        drain.Enter();
        try
        {
            if ((drain.Refusal ?? await watcher.RefusalAsync(http.RequestAborted)) is { } refusal)
            {
                await Problem.SendAsync(http.Response, refusal);
                return;
            }

            var grid = context.RouteData.Values["grid"] is string name ? holder.Current.Unrestricted.Find(name) : null;
            var limits = grid?.Limits ?? holder.Settings.Limits;
            var traffic = http.GetEndpoint()?.Metadata.GetMetadata<TrafficAttribute>()?.Kind ?? Traffic.Read;
            using var ticket = new Ticket(traffic, limits.Timeout());
            http.Features.Set(ticket);
            await AdmitAsync(http, ticket, grid, limits);
            if (ticket.Waited is { Ticks: > 0 } waited)
            {
                QueueTime.Current = waited;
            }

            await next();
        }
        catch (Exception failure)
        {
            // MVC gives exception filters nothing that is thrown this early.
            await new ProblemFilterAttribute().OnExceptionAsync(new(context, context.Filters) { Exception = failure });
        }
        finally
        {
            drain.Leave();
        }
    }

    private async ValueTask AdmitAsync(HttpContext http, Ticket ticket, Grid? grid, Limits limits)
    {
        if (limits.RequestsPerMinute is { } rate)
        {
            rates.Count(http, rate == holder.Settings.Limits.RequestsPerMinute ? null : grid?.Name, rate);
        }

        if (ticket.Traffic is Traffic.Stream)
        {
            return;
        }

        var (request, aborted) = (http.Request, http.RequestAborted);
        RequestBody.RefuseUnreadable(request, limits);
        var isLarge = request.ContentLength > SmallBody;
        if (!isLarge && !await RequestBody.ReceiveAsync(request, Math.Min(SmallBody, limits.BodyBytes), aborted))
        {
            if (limits.BodyBytes <= SmallBody)
            {
                throw RequestBody.TooLarge(limits);
            }

            isLarge = true;
        }

        if (isLarge || request.QueryString.Value?.Length > ShortUrl)
        {
            await turns.ReserveAsync(ticket, isLarge ? request.ContentLength ?? limits.BodyBytes : 0, aborted);
            await ReceiveLargeAsync(request, ticket, limits);
        }

        await turns.TakeAsync(ticket, grid, aborted);
    }

    private static async Task ReceiveLargeAsync(HttpRequest request, Ticket ticket, Limits limits)
    {
        using var end = ticket.BeginWait(request.HttpContext.RequestAborted);
        try
        {
            if (!await RequestBody.ReceiveAsync(request, limits.BodyBytes, end.Token))
            {
                throw RequestBody.TooLarge(limits);
            }
        }
        catch (OperationCanceledException cause)
        {
            throw new BadHttpRequestException("The body did not arrive within the time limit.", cause);
        }
    }
}
