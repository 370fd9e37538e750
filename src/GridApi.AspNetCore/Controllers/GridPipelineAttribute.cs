using GridApi.AspNetCore.Admission;
using GridApi.AspNetCore.Pipeline;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.AspNetCore.Controllers;

/// <summary>
/// Places the stages of <see cref="RequestRunner"/> among an application's own MVC filters:
/// <code>authorization → trace → its resource filters → admit → its action filters → attempts</code>
/// So the trace sees what the application's filters reject, a resource filter can choose the tenant before its database is looked up,
/// and a second attempt runs no filter twice.
/// </summary>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true)]
internal sealed class GridPipelineAttribute(PipelineStage stage) : Attribute, IAsyncResourceFilter, IOrderedFilter
{
    public int Order => stage is PipelineStage.Trace ? int.MinValue : int.MaxValue;

    /// <summary>The context of an action's request, which is made at the first call.</summary>
    public static RequestContext ContextOf(ActionContext action)
    {
        var http = action.HttpContext;
        if (http.Features.Get<RequestContext>() is not { } context)
        {
            context = new(new HttpTransport(http, action.ActionDescriptor.AttributeRouteInfo?.Template ?? "", TrafficOf(http)));
            http.Features.Set(context);
        }

        return context;
    }

    public Task OnResourceExecutionAsync(ResourceExecutingContext context, ResourceExecutionDelegate next) => stage is PipelineStage.Trace
        ? RequestRunner.TraceAsync(ContextOf(context), next.Invoke)
        : context.HttpContext.RequestServices.GetRequiredService<RequestRunner>().AdmitAsync(ContextOf(context), next.Invoke);

    private static Traffic TrafficOf(HttpContext http) =>
        http.GetEndpoint()?.Metadata.GetMetadata<TrafficAttribute>()?.Kind ?? Traffic.Read;
}

internal enum PipelineStage
{
    Trace,
    Admit,
}
