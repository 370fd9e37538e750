using GridApi.AspNetCore.Admission;
using GridApi.Core.Grids;
using GridApi.Core.Input;

namespace GridApi.AspNetCore.Pipeline;

/// <summary>Admits a request, queues it or rejects it, by the rate and concurrency limits, before any of it is parsed.</summary>
internal static class AdmissionControl
{
    public static async ValueTask<AdmissionLease> AdmitAsync(RequestContext context, Drain drain)
    {
        var runtime = context.Runtime;
        if ((drain.Error ?? await runtime.Watcher.FindNotReadyErrorAsync(context.Cancellation)) is { } error)
        {
            context.IsRejectedAsNotReady = true;
            throw error;
        }

        var grid = context.Transport.GridName is { } name ? runtime.Grids.Current.Unrestricted.Find(name) : null;
        var limits = grid?.Limits ?? runtime.Settings.Limits;
        CountRate(context, grid, limits);

        var lease = new AdmissionLease(limits.Timeout());
        try
        {
            await WaitAsync(context, lease, grid, limits);
        }
        catch
        {
            lease.Dispose();
            throw;
        }

        context.Timeout = lease.Timeout;
        context.QueueTime = lease.Waited;
        return lease;
    }

    private static void CountRate(RequestContext context, Grid? grid, Limits limits)
    {
        if (limits.RequestsPerMinute is { } rate)
        {
            var hasOwnRate = rate != context.Runtime.Settings.Limits.RequestsPerMinute;
            context.Runtime.Rates.Count(context.Caller.User, context.Transport.ClientAddress, hasOwnRate ? grid?.Name : null, rate);
        }
    }

    private static async ValueTask WaitAsync(RequestContext context, AdmissionLease lease, Grid? grid, Limits limits)
    {
        var transport = context.Transport;
        if (transport.Traffic is Traffic.Stream)
        {
            return;
        }

        // The body is received first, so that a slow sender holds no slot.
        var concurrency = context.Runtime.Concurrency;
        if (transport.Traffic is not Traffic.Import)
        {
            await transport.ReceiveAsync(limits, concurrency, lease);
        }

        await concurrency.AcquireAsync(lease, transport.Traffic, grid, context.Cancellation);
    }
}
