using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace GridApi.Tests.Access;

/// <summary>Relays connections to the test cluster, and counts round trips: each time that a client sends after it was answered.</summary>
internal sealed class CountingProxy : IAsyncDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource stop = new();
    private readonly Task accepting;
    private int roundTrips;

    public CountingProxy(string connectionString)
    {
        var target = new NpgsqlConnectionStringBuilder(connectionString);
        listener.Start();
        var port = ((IPEndPoint)listener.LocalEndpoint).Port;
        ConnectionString = new NpgsqlConnectionStringBuilder(connectionString) { Port = port }.ConnectionString;
        accepting = AcceptAsync(target.Port);
    }

    public string ConnectionString { get; }

    public int RoundTrips => Volatile.Read(ref roundTrips);

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await accepting;
        listener.Dispose();
        stop.Dispose();
    }

    private async Task AcceptAsync(int targetPort)
    {
        var relays = new List<Task>();
        try
        {
            while (true)
                relays.Add(RelayAsync(await listener.AcceptTcpClientAsync(stop.Token), targetPort));
        }
        catch (OperationCanceledException)
        {
            await Task.WhenAll(relays);
        }
    }

    private async Task RelayAsync(TcpClient accepted, int targetPort)
    {
        using var client = accepted;
        using var server = new TcpClient { NoDelay = true };
        client.NoDelay = true;
        await server.ConnectAsync(IPAddress.Loopback, targetPort);

        var isAnswered = true;
        void CountSend()
        {
            if (Interlocked.Exchange(ref isAnswered, false))
                Interlocked.Increment(ref roundTrips);
        }

        await Task.WhenAny(
            CopyAsync(client.GetStream(), server.GetStream(), CountSend),
            CopyAsync(server.GetStream(), client.GetStream(), () => Volatile.Write(ref isAnswered, true)));
    }

    private async Task CopyAsync(Stream from, Stream to, Action onBytes)
    {
        var buffer = new byte[64 * 1024];
        try
        {
            while (await from.ReadAsync(buffer, stop.Token) is > 0 and var length)
            {
                onBytes();
                await to.WriteAsync(buffer.AsMemory(0, length), stop.Token);
            }
        }
        catch (Exception error) when (error is IOException or OperationCanceledException or ObjectDisposedException)
        {
            // One side has hung up, which ends the other too.
        }
    }
}
