using System.Reflection;
using GridApi.AspNetCore.Http;
using GridApi.Core.Errors;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;

namespace GridApi.EntityFrameworkCore.Endpoints;

/// <summary>Marks an application's endpoint that takes a <see cref="GridRequest"/>.</summary>
/// <param name="OwnParameters">The names that the endpoint binds itself, and that the request therefore leaves alone in a URL.</param>
internal sealed record GridEndpoint(IReadOnlySet<string> OwnParameters)
{
    /// <summary>Adds the mark, and an endpoint filter, which minimal endpoints and controllers both run inside any error handler.</summary>
    public static void AddTo(EndpointBuilder builder, ParameterInfo request)
    {
        builder.Metadata.Add(Of(request.Member as MethodInfo));
        builder.FilterFactories.Add((_, next) => invocation => ReplyWithProblemsAsync(invocation, next));
    }

    public static GridEndpoint Of(MethodInfo? handler)
    {
        var names = (handler?.GetParameters() ?? []).Where(parameter => parameter.ParameterType != typeof(GridRequest))
            .Select(parameter => parameter.GetCustomAttributes().OfType<IFromQueryMetadata>().FirstOrDefault()?.Name ?? parameter.Name);
        return new(names.OfType<string>().ToHashSet(StringComparer.OrdinalIgnoreCase));
    }

    private static async ValueTask<object?> ReplyWithProblemsAsync(EndpointFilterInvocationContext invocation, EndpointFilterDelegate next)
    {
        try
        {
            return await next(invocation);
        }
        catch (GridRequestException failure) when (!invocation.HttpContext.Response.HasStarted)
        {
            return new ProblemResult(failure.Problem);
        }
    }

    private sealed class ProblemResult(RequestException problem) : IResult
    {
        public Task ExecuteAsync(HttpContext httpContext) => Problem.SendAsync(httpContext.Response, problem);
    }
}
