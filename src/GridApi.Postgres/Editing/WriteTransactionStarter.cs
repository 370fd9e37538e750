using GridApi.Core.Errors;
using GridApi.Postgres.Execution;

namespace GridApi.Postgres.Editing;

/// <summary>Starts an edit on a live connection. The database may have closed pooled ones, as <c>idle_session_timeout</c> does.</summary>
internal sealed class WriteTransactionStarter
{
    private bool hasBegun;

    /// <summary>
    /// Retries on the next connection for as long as <see cref="BeginAsync"/> finds one dead, as all in the pool may be.
    /// </summary>
    public async Task<T> RunAsync<T>(Func<Task<T>> write, int maxRetries)
    {
        for (var retries = 0; ; retries++)
        {
            try
            {
                return await write();
            }
            catch (RequestException failure) when (failure.InnerException is DeadConnectionException && !hasBegun && retries < maxRetries)
            {
                // No statement or step of the edit has run, so nothing is repeated.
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
