using System.Text.Json;
using GridApi.AspNetCore.Admission;
using GridApi.AspNetCore.Controllers;
using GridApi.AspNetCore.Http;
using GridApi.AspNetCore.Pipeline;
using GridApi.AspNetCore.Replies;
using GridApi.Client;
using GridApi.Core.Binding;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Facets;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Requests;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Hosting;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using NodaTime;

namespace GridApi.EntityFrameworkCore.Endpoints.Sources;

/// <summary>Runs a grid's routes without HTTP, for the scope's user and under the policies that guard those routes.</summary>
internal sealed class InProcessChannel(IServiceProvider services, string grid) : IGridChannel
{
    private readonly ScopeUser user = services.GetRequiredService<ScopeUser>();

    public async Task<JsonElement> SendAsync(GridRoute route, JsonElement body, CancellationToken ct)
    {
        await user.Gate.WaitAsync(ct);
        try
        {
            var http = await user.FindAsync();
            var transport = new InProcessTransport(services, ct)
            {
                Route = $"IGridSource.{route}",
                GridName = grid,
                Http = http,
                Traffic = route is GridRoute.Changes ? Traffic.Write : Traffic.Read,
            };
            await AuthorizeAsync(http, ((ApplicationHost)services.GetRequiredService<IGridHost>()).ApiOf(transport));

            var call = new RequestContext(transport);
            using var reply = new MemoryStream();
            await services.GetRequiredService<RequestRunner>().RunAsync(call, () =>
            {
                reply.SetLength(0);
                transport.Response = new DefaultHttpContext { Response = { Body = reply } }.Response;
                return RunAsync(call, route, body);
            });
            return JsonSerializer.Deserialize<JsonElement>(reply.GetBuffer().AsSpan(0, (int)reply.Length), GridQueryOptions.BodyJson);
        }
        catch (RequestException problem)
        {
            throw new GridRequestException(problem);
        }
        finally
        {
            user.Gate.Release();
        }
    }

    private static Task RunAsync(RequestContext call, GridRoute route, JsonElement body)
    {
        // The body is parsed again, since that is where text which PostgreSQL cannot hold is rejected.
        InputValue Input(Grid target) => JsonInput.Parse(body.GetRawText(), InputPath.Root, target.Limits);

        return route switch
        {
            GridRoute.Description => call.SendJsonAsync(json => GridDescription.Write(json, call.FindGrid())),
            GridRoute.Query => RequestRunner.QueryAsync(
                call, target => new(QueryReader.Read(Input(target), target)), QueryBinder.Bind, WindowReply.SendAsync),
            GridRoute.Facets => RequestRunner.QueryAsync(
                call, target => new(FacetReader.Read(Input(target), target)), FacetBinder.Bind, FacetsController.SendAsync),
            _ => RequestRunner.EditAsync(
                call,
                target => new(new WriteOptions(false, DateTimeZone.Utc, null).For(ChangeReader.List(Input(target)["changes"], target))),
                (_, saved) => EditsController.SendRowsAsync(call, saved)),
        };
    }

    /// <summary>Applies what the authorization middleware would to the grid's routes, the fallback policy included.</summary>
    private async Task AuthorizeAsync(HttpContext http, ApiDefinition api)
    {
        if (services.GetService<IAuthorizationPolicyProvider>() is not { } policies)
        {
            return;
        }

        var required = api.Policies.Select(name => new AuthorizeAttribute { Policy = name });
        if (await AuthorizationPolicy.CombineAsync(policies, required) is not { } policy
            || (await services.GetRequiredService<IAuthorizationService>().AuthorizeAsync(http.User, http, policy)).Succeeded)
        {
            return;
        }

        throw http.User.Identity?.IsAuthenticated is true
            ? new RequestException(ErrorCode.Forbidden, "The user does not meet the policy that guards the grids.")
            : new RequestException(ErrorCode.Unauthenticated, "The grids need a user who has signed in.");
    }
}
