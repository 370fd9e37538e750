using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Microsoft.OpenApi;

namespace GridApi.EntityFrameworkCore.Endpoints.OpenApi;

/// <summary>
/// Swashbuckle's <c>IDocumentFilter</c>, for an application that has Swashbuckle. It is implemented at run time, so that other
/// applications need not load that package.
/// </summary>
[SuppressMessage("Performance", "CA1852", Justification = "DispatchProxy derives from it.")]
internal class SwashbuckleFilter : DispatchProxy
{
    private AppDocument? document;

    public static void AddTo(IServiceCollection services)
    {
        if (Find("SwaggerGeneratorOptions") is { } options)
        {
            services.AddSingleton(typeof(IPostConfigureOptions<>).MakeGenericType(options), typeof(Setup<>).MakeGenericType(options));
        }
    }

    protected override object? Invoke(MethodInfo? targetMethod, object?[]? args)
    {
        document!.Complete((OpenApiDocument)args![0]!);
        return null;
    }

    private static Type? Find(string name) => Type.GetType($"Swashbuckle.AspNetCore.SwaggerGen.{name}, Swashbuckle.AspNetCore.SwaggerGen");

    private sealed class Setup<TOptions>(AppDocument document) : IPostConfigureOptions<TOptions>
        where TOptions : class
    {
        public void PostConfigure(string? name, TOptions options)
        {
            var filter = (SwashbuckleFilter)Create(Find("IDocumentFilter")!, typeof(SwashbuckleFilter));
            filter.document = document;

            // It goes first, so that the application's own filters see the finished operations.
            ((IList)typeof(TOptions).GetProperty("DocumentFilters")!.GetValue(options)!).Insert(0, filter);
        }
    }
}
