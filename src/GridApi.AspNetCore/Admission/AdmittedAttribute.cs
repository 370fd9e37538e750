using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.AspNetCore.Admission;

/// <summary>Puts a controller's requests through the <see cref="AdmissionFilter"/> of their database.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class AdmittedAttribute : Attribute, IAsyncResourceFilter, IOrderedFilter
{
    /// <summary>Last, since inside an application an earlier filter finds the database and the caller.</summary>
    public int Order => int.MaxValue;

    public Task OnResourceExecutionAsync(ResourceExecutingContext context, ResourceExecutionDelegate next) =>
        context.HttpContext.RequestServices.GetRequiredService<AdmissionFilter>().RunAsync(context, next);
}
