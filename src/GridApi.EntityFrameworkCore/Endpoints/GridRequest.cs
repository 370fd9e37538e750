using System.ComponentModel;
using System.Reflection;
using System.Text.Json;
using GridApi.Core.Input;
using GridApi.EntityFrameworkCore.Endpoints;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;

namespace GridApi;

/// <summary>
/// A grid's request as a parameter of your own action or minimal endpoint, for <c>ToGridPageAsync</c>. It is what the <c>query</c>
/// route takes: a JSON body, or on GET the URL's parameters, with a filter in any dialect. It can also be built in code.
/// </summary>
/// <remarks>
/// A bound request is read when it is run, since its meaning depends on the rows' fields. Its properties stay null.
/// </remarks>
/// <example>
/// <code>
/// app.MapPost("/orders", (GridRequest request, Shop db, CancellationToken ct) => db.Orders.ToGridPageAsync(request, ct));
/// </code>
/// </example>
[GridRequestBinding]
public sealed class GridRequest : GridQueryOptions, IBindableFromHttpContext<GridRequest>, IEndpointParameterMetadataProvider
{
    /// <summary>The query in the HTTP request, or null for a request that was built in code.</summary>
    internal HttpQuery? HttpQuery { get; init; }

    /// <summary>Binds a parameter of a minimal endpoint. ASP.NET Core calls this.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static ValueTask<GridRequest?> BindAsync(HttpContext context, ParameterInfo parameter) =>
        new(new GridRequest { HttpQuery = new(context) });

    /// <summary>Describes the endpoint, and has it reply with problem details. ASP.NET Core calls this.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static void PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder) => GridEndpoint.AddTo(builder, parameter);

    internal override async ValueTask<JsonElement> ToBodyAsync(Limits limits) =>
        HttpQuery is null ? await base.ToBodyAsync(limits) : (await HttpQuery.ReadAsync(limits)).Json;
}
