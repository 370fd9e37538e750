using GridApi.AspNetCore.SavedFilters;
using GridApi.AspNetCore.Store;
using GridApi.Core.Errors;
using GridApi.Core.Saved;
using GridApi.Core.Settings;
using GridApi.Postgres.Connections;
using GridApi.Postgres.Events;
using GridApi.Postgres.Execution;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace GridApi.AspNetCore.Registration;

/// <summary>The two parts with connections of their own. The container disposes them.</summary>
internal static partial class StoreAndEvents
{
    public static void AddStoreAndEvents(this IServiceCollection services, ApiSettings settings, Database database)
    {
        var cures = settings.Extensions.Cures;
        services.AddSingleton(cures).AddSingleton(new SavedFilterOpener(settings)).AddScoped<FilterLibrary>();
        if (settings.Store is { } store)
        {
            var timeout = settings.Limits.Timeout();
            services.AddSingleton(_ => new FilterStore(store, database.Connection, timeout, database.Lender, cures));
        }

        services.AddSingleton(_ => new NoticeListener(settings.Events, database.Connection, database.Lender, cures));
        services.AddSingleton<NoticeQueries>();
        services.AddHostedService(provider => new Preparation(provider, settings, database));
    }

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private static partial void LogConnectionWarning(ILogger log, string warning);

    /// <summary>Runs before the server listens, so that a fault in either stops the start.</summary>
    private sealed class Preparation(IServiceProvider services, ApiSettings settings, Database database) : IHostedService
    {
        public async Task StartAsync(CancellationToken cancellationToken)
        {
            services.GetRequiredService<NoticeListener>();
            var store = services.GetService<FilterStore>();
            LogIgnoredParameters();
            try
            {
                await (store?.MigrateAsync(cancellationToken) ?? Task.CompletedTask);
            }
            catch (SetupException fault) when (Failures.IsOutage(fault))
            {
                // The first request that reaches the store prepares it.
            }
        }

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        private void LogIgnoredParameters()
        {
            var log = services.GetRequiredService<ILoggerFactory>().CreateLogger("GridApi");
            string?[] others = [settings.Store?.Connection, settings.Events.Connection];
            var warnings = others.OfType<string>().Select(other => ConnectionStrings.Parse(other).Warning).Prepend(database.Warning);
            foreach (var warning in warnings.OfType<string>().Distinct())
            {
                LogConnectionWarning(log, warning);
            }
        }
    }
}
