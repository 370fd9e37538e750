using GridApi.Core.Errors;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Mapping;
using GridApi.EntityFrameworkCore.Members;
using GridApi.EntityFrameworkCore.Querying;
using Microsoft.AspNetCore.Authorization;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace GridApi.EntityFrameworkCore.Hosting;

/// <summary>Fails startup for the configuration errors that can be found without a database or a request.</summary>
internal sealed partial class StartCheck(ApiDefinition api, AppJson json, IServiceProvider services) : IHostedService
{
    private readonly SetupErrors errors = new();

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        if (services.GetService<IServiceProviderIsService>()?.IsService(api.ContextType) is false)
        {
            throw new SetupException($"AddGridApi finds no {api.ContextType.Name}. Register it with AddDbContext.");
        }

        await using var scope = services.CreateAsyncScope();
        var policies = api.Grids.SelectMany(grid => grid.Fields.Values.Select(field => field.Access).Append(grid.Access))
            .SelectMany(access => access.ToRead.Concat(access.ToWrite)).Concat(api.Policies.OfType<string>());
        foreach (var policy in policies.Distinct())
        {
            if (scope.ServiceProvider.GetService<IAuthorizationPolicyProvider>() is not { } provider
                || await provider.GetPolicyAsync(policy) is null)
            {
                errors.Add(new($"AddGridApi finds no policy {ErrorText.Quote(policy)}. Add it with AddAuthorization."));
            }
        }

        CheckIfPossible(() => CheckModel((DbContext)scope.ServiceProvider.GetRequiredService(api.ContextType)));
        errors.ThrowIfAny();
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private void CheckModel(DbContext context)
    {
        AppConnections.ConnectionOf(context);
        var graph = new ModelGraph(api, context, json);
        var names = graph.Grids.ConvertAll(query => query.Grid.Name);
        foreach (var (unknown, leaf) in api.Extensions.NamedLeaves.Where(entry => !names.Contains(entry.Grid)))
        {
            errors.Add(new($"Extension {ErrorText.Quote(leaf.Name)}: {ErrorText.Unknown("grid", unknown, names)}"));
        }

        foreach (var query in graph.Queries)
        {
            query.Grid.Rollups.ForEach(rollup => errors.Collect(() => graph.Resolve(query, rollup)));
            query.Grid.Relations.ForEach(relation => errors.Collect(() => graph.TargetOf(query, relation)));
            errors.Collect(() => RequireServable(query));
            WarnOfSecrets(query);
            CheckIfPossible(() => QueryTree.Of(query, query.On(context), context));
        }
    }

    // These errors would otherwise be found at the first request, and close every grid.
    private static void RequireServable(FlatQuery query)
    {
        var grid = query.Grid;
        var isInSeveralTables = query.Entity is { } entity
            && entity.GetMappingStrategy() is RelationalAnnotationNames.TpcMappingStrategy
            && entity.GetConcreteDerivedTypesInclusive().Count() > 1;
        if (grid.Access.IsEditable is true && grid.IsWholeSet && isInSeveralTables)
        {
            throw grid.Error("Its rows are in a table for each type. Edit each concrete entity type in a grid of its own.");
        }

        var hiddenKey = query.Members.FirstOrDefault(member => !member.IsShown && member.Property?.IsPrimaryKey() is true);
        if (query.Entity is not null && grid.Key is null && hiddenKey is not null)
        {
            throw grid.Error($"The key's {hiddenKey.Path} is hidden, but every row carries its key. Show it, or call Key.");
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The grid {Grid} serves {Member}, which may be a secret. Hide it, or name it in Field or OnlyFields to confirm.")]
    private static partial void LogLikelySecret(ILogger log, string grid, string member);

    private void WarnOfSecrets(FlatQuery query)
    {
        var unconfirmed = query.Members.Where(member => member is { IsShown: true, Property: not null } && !query.Grid.Names(member.Path));
        foreach (var member in unconfirmed)
        {
            if (Secrets.MayInclude(member))
            {
                LogLikelySecret(services.GetRequiredService<ILogger<StartCheck>>(), query.Grid.Name, member.Path);
            }
        }
    }

    private void CheckIfPossible(Action check)
    {
        try
        {
            errors.Collect(check);
        }
        catch (Exception)
        {
            // The context, a query or a query filter may need a request. The first request then makes this check.
        }
    }
}
