using GridApi.Bench.Contenders;
using GridApi.Bench.Measuring;
using GridApi.Core.Errors;
using GridApi.Server.Cluster;

namespace GridApi.Bench;

/// <summary>The cluster and the servers of one run. Each server starts and warms up when a line first asks for it.</summary>
internal sealed class Arena(PrivateCluster cluster, OrdersDatabase orders, Effort effort, CancellationToken cancellation) : IAsyncDisposable
{
    private const string DirectoryVariable = "GRIDAPI_BENCH_DIR";

    private readonly Dictionary<(Contender Contender, int Rows), RunningServer> servers = [];

    public OrdersDatabase Orders => orders;

    public Effort Effort => effort;

    public CancellationToken Cancellation => cancellation;

    public static async Task<Arena> OpenAsync(int rows, Effort effort, CancellationToken cancellation)
    {
        var cluster = await StartClusterAsync(cancellation);
        try
        {
            return new(cluster, await OrdersDatabase.OpenAsync(cluster.ConnectionString, rows, cancellation), effort, cancellation);
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    public Task<RunningServer> GridApiAsync() => ServerAsync(Contender.GridApi, orders);

    public Task<RunningServer> ODataAsync() => ServerAsync(Contender.OData, orders);

    public Task<RunningServer> ServerAsync(Contender contender) => ServerAsync(contender, orders);

    /// <summary>Another GridApi, on the table at another size.</summary>
    public async Task<RunningServer> GridApiAsync(int rows) =>
        await ServerAsync(Contender.GridApi, await OrdersDatabase.OpenAsync(cluster.ConnectionString, rows, cancellation));

    /// <summary>A cold GridApi with settings of its own, which the caller disposes.</summary>
    public async Task<RunningServer> StartGridApiAsync(string settings, long? heapBytes = null)
    {
        var file = Path.GetTempFileName();
        await File.WriteAllTextAsync(file, settings, cancellation);
        try
        {
            return await RunningServer.StartAsync(Contender.GridApi, orders, new(heapBytes, "--config", file), cancellation);
        }
        finally
        {
            File.Delete(file);
        }
    }

    /// <summary>GridApi, then its peers.</summary>
    public async Task<IReadOnlyList<RunningServer>> EveryoneAsync()
    {
        List<RunningServer> everyone = [];
        foreach (var contender in Contender.All)
            everyone.Add(await ServerAsync(contender, orders));
        return everyone;
    }

    public async ValueTask DisposeAsync()
    {
        await using (cluster)
        {
            foreach (var server in servers.Values)
                server.Dispose();
        }
    }

    private static async Task<PrivateCluster> StartClusterAsync(CancellationToken cancellation)
    {
        var directory = Environment.GetEnvironmentVariable(DirectoryVariable) ?? "artifacts/bench";
        try
        {
            return await PrivateCluster.StartAsync(directory, cancellation: cancellation);
        }
        catch (SetupException cause)
        {
            throw new SetupException($"{cause.Message} {DirectoryVariable} sets the directory.", cause);
        }
    }

    private async Task<RunningServer> ServerAsync(Contender contender, OrdersDatabase database)
    {
        if (servers.TryGetValue((contender, database.Rows), out var server))
            return server;

        Console.Error.WriteLine($"Warming {contender.Name} on {database.Rows:N0} rows...");
        server = await RunningServer.StartAsync(contender, database, new(), cancellation);
        servers[(contender, database.Rows)] = server;
        await HotLoad.WarmAsync(server, effort);
        return server;
    }
}
