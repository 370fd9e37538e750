using GridApi.AspNetCore.SavedFilters;
using GridApi.AspNetCore.Store;
using GridApi.Core.Errors;
using GridApi.Core.Saved;
using GridApi.Core.Settings;
using GridApi.Postgres.Events;
using GridApi.Postgres.Execution;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace GridApi.AspNetCore.Registration;

/// <summary>The two parts with connections of their own. The container disposes them.</summary>
internal static class StoreAndEvents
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
        services.AddHostedService<Preparation>();
    }

    /// <summary>Runs before the server listens, so that a fault in either stops the start.</summary>
    private sealed class Preparation(IServiceProvider services) : IHostedService
    {
        public async Task StartAsync(CancellationToken cancellationToken)
        {
            services.GetRequiredService<NoticeListener>();
            try
            {
                await (services.GetService<FilterStore>()?.MigrateAsync(cancellationToken) ?? Task.CompletedTask);
            }
            catch (SetupException fault) when (Failures.IsOutage(fault))
            {
                // The first request that reaches the store prepares it.
            }
        }

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
