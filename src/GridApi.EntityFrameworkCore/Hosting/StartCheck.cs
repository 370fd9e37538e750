using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Mapping;
using GridApi.EntityFrameworkCore.Querying;
using GridApi.EntityFrameworkCore.Serving;
using Microsoft.AspNetCore.Authorization;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace GridApi.EntityFrameworkCore.Hosting;

/// <summary>Stops the start for the faults that can be found without a database or a request.</summary>
internal sealed class StartCheck(ApiDefinition api, HostJson json, IServiceProvider services) : IHostedService
{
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
            if (scope.ServiceProvider.GetService<IAuthorizationPolicyProvider>() is not { } known
                || await known.GetPolicyAsync(policy) is null)
            {
                throw new SetupException($"AddGridApi finds no policy {Wording.Quote(policy)}. Add it with AddAuthorization.");
            }
        }

        var names = api.Grids.ConvertAll(grid => grid.Name);
        if (api.Extensions.NamedLeaves.FirstOrDefault(each => !names.Contains(each.Grid)) is (string unknown, var leaf))
        {
            throw new SetupException($"Extension {Wording.Quote(leaf.Name)}: {Wording.Unknown("grid", unknown, names)}");
        }

        api.Grids.ForEach(grid => Check(grid, scope.ServiceProvider));
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private void Check(GridDefinition grid, IServiceProvider scope)
    {
        try
        {
            var context = (DbContext)scope.GetRequiredService(api.ContextType);
            ContextLender.ConnectionOf(context);
            var query = new FlatQuery(grid, context, json);
            QueryTree.Of(query, query.On(context), context);
        }
        catch (Exception failure) when (failure is not SetupException)
        {
            // The context, a query or a query filter may need a request. The first one then makes this check.
        }
    }
}
