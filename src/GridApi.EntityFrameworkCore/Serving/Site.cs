using GridApi.AspNetCore.Access;
using GridApi.AspNetCore.Recovery;
using GridApi.AspNetCore.Registration;
using GridApi.AspNetCore.Store;
using GridApi.Core.Access;
using GridApi.Core.Editing;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Mapping;
using GridApi.Postgres.Execution;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace GridApi.EntityFrameworkCore.Serving;

/// <summary>GridApi's services for one database, in a container of their own, so that nothing kept can cross to another.</summary>
internal sealed class Site : IAsyncDisposable
{
    private readonly ServiceProvider container;
    private readonly HashSet<Type> ownTypes;

    private Site(ServiceCollection services, ServedGrids grids)
    {
        container = services.BuildServiceProvider();
        ownTypes = [.. services.Select(service => service.ServiceType).Where(IsOurs)];
        Roles = [.. grids.Settings.Grids!.SelectMany(grid => grid.Fields.Select(field => field.Roles).Append(grid.Roles))
            .SelectMany(roles => roles.Names).Distinct()];
    }

    public IReadOnlyList<string> Roles { get; }

    /// <summary>Reads the database through the current request's context. The services are the application's root ones.</summary>
    public static async Task<Site> LoadAsync(ApiDefinition api, IServiceProvider host, bool mayPrepare, CancellationToken ct)
    {
        var database = new Database(new ContextLender(ContextLender.ConnectionOf(GridRequest.Current.Context), mayPrepare));
        var loader = new ModelLoader(api, database, host.GetRequiredService<HostJson>());
        var (grids, mapped) = await loader.LoadAsync(ct);
        var services = new ServiceCollection();
        services.AddSingleton(host.GetService<TimeProvider>() ?? TimeProvider.System);
        services.AddSingleton(host.GetRequiredService<ILoggerFactory>()).AddSingleton(typeof(ILogger<>), typeof(Logger<>));
        services.AddSingleton(host.GetRequiredService<IHostApplicationLifetime>());
        services.AddGridServices(database, grids.Settings, grids);
        services.AddSingleton(own => new ModelWatcher(loader, database, own.GetRequiredService<GridHolder>(), mapped));
        services.AddSingleton<ICatalogWatcher>(own => own.GetRequiredService<ModelWatcher>());
        services.Replace(ServiceDescriptor.Transient(own => own.GetRequiredService<ModelWatcher>().Store));
        services.Replace(ServiceDescriptor.Transient<EditService, EditService>());
        var site = new Site(services, grids);
        try
        {
            await (site.container.GetService<FilterStore>()?.MigrateAsync(ct) ?? Task.CompletedTask);
            return site;
        }
        catch
        {
            await site.DisposeAsync();
            throw;
        }
    }

    public AsyncServiceScope CreateScope() => container.CreateAsyncScope();

    public IServiceProvider Combine(IServiceProvider scope, IServiceProvider host) => new Combined(ownTypes, scope, host);

    public ValueTask DisposeAsync() => container.DisposeAsync();

    private static bool IsOurs(Type type) => type.Namespace?.StartsWith("GridApi", StringComparison.Ordinal) is true;

    private sealed class Combined(HashSet<Type> ownTypes, IServiceProvider own, IServiceProvider host) : IKeyedServiceProvider
    {
        public object? GetService(Type serviceType) => (ownTypes.Contains(serviceType) ? own : host).GetService(serviceType);

        public object? GetKeyedService(Type serviceType, object? serviceKey) => host.GetKeyedService(serviceType, serviceKey);

        public object GetRequiredKeyedService(Type serviceType, object? serviceKey) =>
            host.GetRequiredKeyedService(serviceType, serviceKey);
    }
}
