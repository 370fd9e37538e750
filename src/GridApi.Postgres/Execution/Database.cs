using GridApi.Postgres.Translation;
using Npgsql;

namespace GridApi.Postgres.Execution;

/// <summary>Runs work in a session on one of a database's connections, and turns the database's failures into the API's errors.</summary>
internal sealed class Database(IConnectionSource connections) : IAsyncDisposable
{
    private int sessions;

    public IConnectionSource Connections => connections;

    /// <summary>How the database compares text. Null until its catalog has been read.</summary>
    public TextSupport? Text { get; set; }

    /// <summary>Whether every connection of the pool is open and at work.</summary>
    public bool IsSaturated => Volatile.Read(ref sessions) >= connections.PoolSize;

    public SqlEnvironment EnvironmentFor(QueryContext context) =>
        new(Text ?? throw new InvalidOperationException("The catalog has not been read."), context.App);

    /// <summary>Runs read-only work.</summary>
    public Task<T> RunAsync<T>(TimeSpan timeout, Func<Session, Task<T>> work, QueryContext context) =>
        connections.UseAsync(context, writes: false, lease => RunSessionAsync(new(lease, timeout, context), work, context));

    /// <summary>Runs work in one transaction on the primary, which the work must commit.</summary>
    public Task<T> WriteAsync<T>(TimeSpan timeout, Func<Session, Task<T>> work, QueryContext context) =>
        connections.UseAsync(context, writes: true, lease =>
        {
            var session = new Session(lease, timeout, context);
            session.AllowWrites();
            return RunSessionAsync(session, work, context);
        });

    public ValueTask DisposeAsync() => connections.DisposeAsync();

    private async Task<T> RunSessionAsync<T>(Session unopened, Func<Session, Task<T>> work, QueryContext context)
    {
        await using var session = unopened;
        try
        {
            await session.OpenAsync();
            Interlocked.Increment(ref sessions);
            try
            {
                return await work(session);
            }
            finally
            {
                Interlocked.Decrement(ref sessions);
            }
        }
        catch (Exception error) when (error is NpgsqlException or OperationCanceledException or TimeoutException)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (DatabaseErrors.Explain(error, session) is { } explained)
            {
                throw explained;
            }

            throw;
        }
    }
}
