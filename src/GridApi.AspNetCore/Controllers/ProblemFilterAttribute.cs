using GridApi.AspNetCore.Pipeline;
using Microsoft.AspNetCore.Mvc.Filters;

namespace GridApi.AspNetCore.Controllers;

/// <summary>Reports an action's failure as a problem, before an application's own exception filters could answer in its place.</summary>
internal sealed class ProblemFilterAttribute : ExceptionFilterAttribute
{
    public override Task OnExceptionAsync(ExceptionContext context)
    {
        context.ExceptionHandled = true;
        return Problems.ReportAsync(GridPipelineAttribute.ContextOf(context), context.Exception);
    }
}
