using GridApi.AspNetCore.Runtime;
using GridApi.Core.Errors;
using GridApi.Postgres.Connections;
using GridApi.Postgres.Execution;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace GridApi.AspNetCore.Registration;

/// <summary>Runs before the server listens, so that a wrong connection for events or for the store stops the start.</summary>
internal sealed partial class ServerStartup(GridRuntime runtime, string connection, ILoggerFactory logs) : IHostedService
{
    public async Task StartAsync(CancellationToken cancellationToken)
    {
        LogIgnoredParameters();
        try
        {
            await (runtime.FilterStore?.MigrateAsync(cancellationToken) ?? Task.CompletedTask);
        }
        catch (SetupException error) when (FailureClassifier.IsOutage(error))
        {
            // The database is down, so the first request that reaches the store of saved filters prepares it instead.
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private static partial void LogWarning(ILogger log, string warning);

    private void LogIgnoredParameters()
    {
        string?[] connections = [connection, runtime.Settings.Store?.Connection, runtime.Settings.Events.Connection];
        var warnings = connections.OfType<string>().Select(text => ConnectionStrings.Parse(text).Warning);
        foreach (var warning in warnings.OfType<string>().Distinct())
        {
            LogWarning(logs.CreateLogger("GridApi"), warning);
        }
    }
}
