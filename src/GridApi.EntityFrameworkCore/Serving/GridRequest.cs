using GridApi.EntityFrameworkCore.Querying;
using Microsoft.EntityFrameworkCore;

namespace GridApi.EntityFrameworkCore.Serving;

/// <summary>The request under way. Grids are shared between requests, so it is from here that they get its context.</summary>
internal sealed class GridRequest(DbContext context, IServiceProvider hostServices)
{
    private static readonly AsyncLocal<GridRequest?> Ambient = new();

    private readonly Dictionary<ContextSql, RequestSql> written = [];

    public static GridRequest Current
    {
        get => Ambient.Value ?? throw new InvalidOperationException("A grid's rows can be read only during a request for them.");
        set => Ambient.Value = value;
    }

    public DbContext Context => context;

    public IServiceProvider HostServices { get; } = hostServices;

    /// <summary>The host's services, with GridApi's own for the request's database.</summary>
    public IServiceProvider Services { get; set; } = hostServices;

    /// <summary>Whether its queries are shared with other requests and may outlast it, so that they cannot use its connection.</summary>
    public bool SharesQueries { get; set; }

    /// <summary>It is written when the request first reads that grid.</summary>
    public RequestSql SqlOf(ContextSql grid) => written.TryGetValue(grid, out var sql) ? sql : written[grid] = grid.For(context);
}
