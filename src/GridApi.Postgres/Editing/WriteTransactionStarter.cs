using System.Diagnostics;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Postgres.Execution;

namespace GridApi.Postgres.Editing;

/// <summary>Starts an edit on a live connection. The database may have closed pooled ones, as <c>idle_session_timeout</c> does.</summary>
internal sealed class WriteTransactionStarter(TimeSpan timeout)
{
    private bool hasBegun;

    /// <summary>
    /// Retries on the next connection for as long as <see cref="BeginAsync"/> finds one dead, as all in the pool may be. After a
    /// <see cref="LockConflictException"/> it retries until the timeout has passed. With no retries allowed, it does neither.
    /// </summary>
    public async Task<T> RunAsync<T>(Func<Task<T>> write, int maxRetries)
    {
        var started = Stopwatch.GetTimestamp();
        var retries = 0;
        while (true)
        {
            try
            {
                return await write();
            }
            catch (RequestException failure) when (failure.InnerException is DeadConnectionException && !hasBegun && retries < maxRetries)
            {
                // No statement or step of the edit has run, so nothing is repeated.
                retries++;
            }
            catch (RequestException failure)
                when (failure.InnerException is LockConflictException && maxRetries > 0 && Stopwatch.GetElapsedTime(started) < timeout)
            {
                hasBegun = false;
            }
        }
    }

    /// <summary>Opens the transaction in a round trip of its own, before any of the edit's work.</summary>
    public async Task BeginAsync(Session session)
    {
        await session.ExecuteAsync();
        hasBegun = true;
    }
}
