using System.Text.Json;
using GridApi.Client;

namespace GridApi;

/// <summary>Reaches a server's grids over HTTP.</summary>
public static class GridHttpClientExtensions
{
    /// <summary>Gives a grid as a typed source. Keep it for as long as the client, since it caches what it learns of the grid.</summary>
    /// <typeparam name="T">A type whose properties have the names of the grid's fields, in any letter case.</typeparam>
    /// <param name="http">A client whose base address is the server's. Its handlers and headers sign the requests in.</param>
    /// <param name="name">The grid's name.</param>
    /// <param name="routePrefix">The path that lists the grids.</param>
    /// <param name="json">Options with converters for your own types.</param>
    /// <example><code>IGridSource&lt;Order&gt; orders = http.Grid&lt;Order&gt;("orders");</code></example>
    public static IGridSource<T> Grid<T>(
        this HttpClient http, string name, string routePrefix = "api/v1/grids", JsonSerializerOptions? json = null)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(http);
        ArgumentException.ThrowIfNullOrEmpty(name);
        return new GridSource<T>(new HttpChannel(http, $"{routePrefix.Trim('/')}/{Uri.EscapeDataString(name)}"), json);
    }
}
