namespace GridApi;

/// <summary>A request for a grid's rows, as an <c>OnQuery</c> step sees it. Its saved filters are already expanded.</summary>
public sealed class GridQuery
{
    internal GridQuery(string grid, GridFilter filter, IServiceProvider services, CancellationToken cancellationToken)
    {
        Grid = grid;
        Filter = filter;
        Services = services;
        CancellationToken = cancellationToken;
    }

    /// <summary>The name of the grid.</summary>
    public string Grid { get; }

    /// <summary>The caller's filter, whatever its dialect, as earlier steps have left it.</summary>
    public GridFilter Filter { get; set; }

    /// <summary>The request's services.</summary>
    public IServiceProvider Services { get; }

    /// <summary>Cancelled when the caller disconnects.</summary>
    public CancellationToken CancellationToken { get; }

    internal GridFilter Narrowing { get; private set; } = GridFilter.Empty;

    /// <summary>Adds a condition that no later step can remove, and that a facet on its field does not ignore.</summary>
    public void Narrow(GridFilter filter) => Narrowing = Narrowing.And(filter);
}
