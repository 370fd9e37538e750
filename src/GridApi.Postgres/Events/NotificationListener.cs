using GridApi.Core.Errors;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Settings;
using GridApi.Postgres.Connections;
using GridApi.Postgres.Execution;
using Npgsql;

namespace GridApi.Postgres.Events;

/// <summary>
/// An instance's one LISTEN connection, which passes each notification to the subscriptions. The first subscription starts a loop that
/// connects and listens. If the connection fails, the loop retries for as long as there is a subscription, and sends a reset to those
/// that were interrupted. With <c>closesWhenIdle</c>, the connection also closes when the last subscription leaves.
/// </summary>
internal sealed class NotificationListener : IAsyncDisposable
{
    private const int KeepAliveSeconds = 15;

    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan ProbeTimeout = TimeSpan.FromSeconds(2);

    private readonly PrimarySource source;
    private readonly bool closesWhenIdle;
    private readonly Hints hints;
    private readonly CancellationTokenSource stop = new();
    private readonly Lock gate = new();
    private readonly HashSet<Subscription> subscriptions = [];

    // The subscriptions that were listening when the connection broke.
    private readonly HashSet<Subscription> interrupted = [];

    // Completes with null once LISTEN is in force, or else with the reason that the attempt failed.
    private TaskCompletionSource<RequestException?> attempt = NewAttempt();
    private Task? loop;

    // Cancelled to close the present connection when its last listener has left.
    private CancellationTokenSource? closeConnection;

    public NotificationListener(EventSettings settings, IConnectionSource connections, Hints hints)
    {
        this.hints = hints;
        closesWhenIdle = settings.ClosesWhenIdle;
        try
        {
            source = connections.CreatePrimarySource(settings.Connection, builder =>
            {
                builder.Pooling = false;
                builder.KeepAlive = KeepAliveSeconds;
                builder.ApplicationName ??= "gridapi events";
            });
        }
        catch (SetupException error)
        {
            throw new SetupException($"events.connection: {error.Message}", error);
        }
    }

    /// <summary>Returns once LISTEN is in force. The caller must call <see cref="Leave"/>, also if this fails.</summary>
    public async Task JoinAsync(Subscription subscription, CancellationToken ct)
    {
        Task<RequestException?> listening;
        lock (gate)
        {
            subscriptions.Add(subscription);
            listening = attempt.Task;
            loop ??= Task.Run(RunAsync, CancellationToken.None);
        }

        if (await listening.WaitAsync(ct) is { } error)
        {
            throw new RequestException(error.Code, error.Message, error.InnerException);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await (loop ?? Task.CompletedTask);
        await source.DisposeAsync();
        stop.Dispose();
    }

    private static TaskCompletionSource<RequestException?> NewAttempt() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Leave(Subscription subscription)
    {
        lock (gate)
        {
            subscriptions.Remove(subscription);
            interrupted.Remove(subscription);
            if (closesWhenIdle && subscriptions.Count == 0 && closeConnection is not null)
            {
                _ = closeConnection.CancelAsync();
                closeConnection = null;
                attempt = NewAttempt();
            }
        }
    }

    private async Task RunAsync()
    {
        while (true)
        {
            try
            {
                await ListenWhileInUseAsync();
            }
            catch (Exception failure)
            {
                lock (gate)
                {
                    interrupted.UnionWith(subscriptions);
                    attempt.TrySetResult(failure as RequestException ?? new(
                        ErrorCode.DatabaseUnavailable,
                        "Cannot listen for changes: the database is not available, or is a standby. Try again shortly.",
                        failure));
                    attempt = NewAttempt();
                }
            }

            await Task.Delay(RetryDelay, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            lock (gate)
            {
                if (stop.IsCancellationRequested || subscriptions.Count == 0)
                {
                    loop = null;
                    return;
                }
            }
        }
    }

    private async Task ListenWhileInUseAsync()
    {
        using var closing = CancellationTokenSource.CreateLinkedTokenSource(stop.Token);
        lock (gate)
        {
            if (closesWhenIdle && subscriptions.Count == 0)
            {
                return;
            }

            closeConnection = closing;
        }

        try
        {
            await ListenAsync(closing.Token);
        }
        catch (Exception) when (closing.IsCancellationRequested && !stop.IsCancellationRequested)
        {
            // The connection was closed for being idle. A subscription that has arrived since waits for the next one.
        }
        finally
        {
            lock (gate)
            {
                closeConnection = null;
            }
        }
    }

    private async Task ListenAsync(CancellationToken ct)
    {
        await using var connection = source.CreateConnection();
        connection.Notification += (_, received) => Deliver(received.Payload);
        await connection.OpenAsync(ct);
        await using var listen = new NpgsqlCommand($"LISTEN {ChangeNotification.Channel}; SELECT pg_backend_pid()", connection);

        // A process id that differs from the backend's shows that a pooler is in between.
        if ((int?)await listen.ExecuteScalarAsync(ct) != connection.ProcessID)
        {
            await ProbeAsync(connection, ct);
        }

        lock (gate)
        {
            ct.ThrowIfCancellationRequested();
            foreach (var subscription in interrupted)
            {
                subscription.Reset();
            }

            interrupted.Clear();
            attempt.TrySetResult(null);
        }

        while (true)
        {
            await connection.WaitAsync(ct);
        }
    }

    // Checks that a notification arrives. In transaction mode a pooler accepts LISTEN, and then delivers nothing.
    private async Task ProbeAsync(NpgsqlConnection listening, CancellationToken ct)
    {
        await using var sender = source.CreateConnection();
        await sender.OpenAsync(ct);
        await using var notify = new NpgsqlCommand($"NOTIFY {ChangeNotification.Channel}", sender);
        await notify.ExecuteNonQueryAsync(ct);
        if (!await listening.WaitAsync(ProbeTimeout, ct))
        {
            throw new RequestException(
                ErrorCode.DatabaseUnavailable,
                $"Changes do not come through this server's connection pooler. {hints.PooledEvents}");
        }
    }

    private void Deliver(string payload)
    {
        if (ChangeNotification.Parse(payload) is not { } notification)
        {
            return;
        }

        var delivery = new Delivery(notification);
        lock (gate)
        {
            foreach (var subscription in subscriptions)
            {
                subscription.Offer(delivery);
            }
        }
    }
}
