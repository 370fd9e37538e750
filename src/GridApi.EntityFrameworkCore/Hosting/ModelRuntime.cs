using GridApi.AspNetCore.Runtime;
using GridApi.Core.Access;
using GridApi.Core.Editing;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Editing;
using GridApi.EntityFrameworkCore.Members;
using GridApi.EntityFrameworkCore.Querying;
using GridApi.Postgres.Execution;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Database = GridApi.Postgres.Execution.Database;

namespace GridApi.EntityFrameworkCore.Hosting;

/// <summary>The runtime for one of an application's databases. Its grids come from the EF Core model, and it saves through it.</summary>
internal sealed partial class ModelRuntime : GridRuntime
{
    private readonly ModelWatcher watcher;

    private ModelRuntime(Database database, GridHolder grids, ModelWatcher watcher, TimeProvider clock)
        : base(database, grids, watcher, clock)
    {
        this.watcher = watcher;
        var roles = grids.Settings.Grids!.SelectMany(grid => grid.Fields.Select(field => field.Roles).Append(grid.Roles));
        Roles = [.. roles.SelectMany(required => required.Names).Distinct()];
    }

    public required ApiDefinition Api { get; init; }

    /// <summary>The roles that the grids ask for. Each stands for some of the application's authorization policies.</summary>
    public IReadOnlyList<string> Roles { get; }

    /// <summary>An edit is never retried: the application's code has run in it, and its context may still track the entities.</summary>
    public override bool CanRepeatWrites => false;

    /// <summary>Reads the database through a request's context.</summary>
    /// <param name="api">The grids as the application defined them.</param>
    /// <param name="services">The application's root services.</param>
    /// <param name="mayPrepare">Whether statements may be left prepared on its connections.</param>
    /// <param name="request">The first request for this database.</param>
    public static async Task<ModelRuntime> LoadAsync(ApiDefinition api, IServiceProvider services, bool mayPrepare, QueryContext request)
    {
        var database = new Database(new AppConnections(AppConnections.ConnectionOf(AppContextScope.Of(request).Context), mayPrepare));
        var loader = new ModelLoader(api, database, services.GetRequiredService<AppJson>());
        var model = await loader.LoadAsync(request);

        foreach (var warning in RowSecurityWarnings.Of(model.Grids, "call UseRowLevelSecurity with a role"))
        {
            LogBypass(services.GetRequiredService<ILoggerFactory>().CreateLogger("GridApi"), warning);
        }

        var clock = services.GetService<TimeProvider>() ?? TimeProvider.System;
        var grids = new GridHolder(model.Grids.Settings, model.Grids, clock);
        var runtime = new ModelRuntime(database, grids, new(loader, database, grids, model), clock) { Api = api };
        try
        {
            await (runtime.FilterStore?.MigrateAsync(request.Cancellation) ?? Task.CompletedTask);
            return runtime;
        }
        catch
        {
            await runtime.DisposeAsync();
            throw;
        }
    }

    public override IRowStore CreateRowStore(QueryContext context)
    {
        var model = watcher.Model;
        return new ContextRowStore(Database, model.Grids, model.Mapped, context);
    }

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        await Database.DisposeAsync();
        watcher.Dispose();
        Grids.Dispose();
    }

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private static partial void LogBypass(ILogger log, string warning);
}
