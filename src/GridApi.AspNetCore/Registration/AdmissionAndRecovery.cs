using GridApi.AspNetCore.Access;
using GridApi.AspNetCore.Admission;
using GridApi.AspNetCore.Recovery;
using GridApi.Postgres.Execution;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.AspNetCore.Registration;

/// <summary>What stands around every grid's controller, in any host.</summary>
internal static class AdmissionAndRecovery
{
    public static void AddAdmissionAndRecovery(this IServiceCollection services)
    {
        services.AddSingleton(provider =>
            new Turns(provider.GetRequiredService<GridHolder>().Settings, provider.GetRequiredService<Database>().PoolSize));
        services.AddSingleton<RequestRates>().AddSingleton<AdmissionFilter>().AddSingleton<Drain>();
    }

    /// <summary>For a server, which has its database and its process to itself.</summary>
    public static IServiceCollection AddWatching(this IServiceCollection services)
    {
        services.AddSingleton<Readiness>().AddHostedService(provider => provider.GetRequiredService<Drain>());
        services.AddSingleton<CatalogWatcher>().AddHostedService(provider => provider.GetRequiredService<CatalogWatcher>());
        return services.AddSingleton<ICatalogWatcher>(provider => provider.GetRequiredService<CatalogWatcher>());
    }
}
