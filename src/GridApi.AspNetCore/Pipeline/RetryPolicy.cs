using System.Runtime.ExceptionServices;
using GridApi.AspNetCore.Admission;
using GridApi.Core.Errors;
using GridApi.Postgres.Execution;

namespace GridApi.AspNetCore.Pipeline;

/// <summary>
/// Decides whether a failed attempt is repeated. None is once part of the reply has been sent. Otherwise these are:
/// <list type="bullet">
/// <item>any request after a change of the schema, which rolled back whatever it wrote;</item>
/// <item>a read whose snapshot was older than one of its tables;</item>
/// <item>a read, once, whose pooled connection had died;</item>
/// <item>a read, once, that a standby failed. It then goes to the primary.</item>
/// </list>
/// </summary>
internal sealed class RetryPolicy(RequestContext context)
{
    // A migration may take several steps.
    private const int MaxRetries = 3;

    private int retries;
    private bool hasLeftStandby;

    private bool IsWrite => context.Transport.Traffic is Traffic.Write or Traffic.Import;

    /// <summary>Makes the context ready for another attempt, or throws the failure that the caller is to get.</summary>
    public async Task PrepareRetryOrThrowAsync(Exception failure)
    {
        if (context.Cancellation.IsCancellationRequested)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        var reported = await ExplainSchemaChangeAsync(failure) ?? failure;
        if (context.Transport.HasStartedReply || !(TryRetry(failure) || TryLeaveStandby(reported)))
        {
            ExceptionDispatchInfo.Throw(reported);
        }

        context.RefreshGrids();
        context.Trace.Rows = 0;
        context.Trace.Reused = null;
    }

    /// <summary>Has the schema checked if a change could explain the failure. Returns a better error where one does.</summary>
    private async Task<RequestException?> ExplainSchemaChangeAsync(Exception failure)
    {
        var watcher = context.Runtime.Watcher;
        if (FailureClassifier.SuggestsSchemaChange(failure))
        {
            var isUnchanged = !context.HasOutdatedGrids && await watcher.CheckAsync(context) && !context.HasOutdatedGrids;
            return isUnchanged ? null : DatabaseErrors.TableChanged(failure);
        }

        if (MayComeFromOldGrids(failure) && !context.HasOutdatedGrids)
        {
            await watcher.CheckThrottledAsync(context.Cancellation);
        }

        return null;
    }

    private bool TryRetry(Exception failure)
    {
        var mayHelp = failure.InnerException switch
        {
            StaleSnapshotException => true,
            DeadConnectionException => retries == 0 && !IsWrite,
            _ => context.HasOutdatedGrids
                && (FailureClassifier.SuggestsSchemaChange(failure) || MayComeFromOldGrids(failure))
                && (!IsWrite || context.Runtime.CanRepeatWrites),
        };
        return mayHelp && retries++ < MaxRetries;
    }

    private bool TryLeaveStandby(Exception failure)
    {
        if (hasLeftStandby || failure is not RequestException || context.ReadRoute is not { HasLostStandby: true, Written: null })
        {
            return false;
        }

        hasLeftStandby = true;
        RequestLog.LostStandby(context, failure);
        return true;
    }

    // The request may name a new grid, field or label, send a value of a column's new type, or need a setting that is valid again.
    private bool MayComeFromOldGrids(Exception failure) =>
        context.HasMismatchedGrid
        || (failure is RequestException { Code: var code }
            && (code == ErrorCode.InvalidRequest || code == ErrorCode.NotFound || code == ErrorCode.InvalidRow));
}
