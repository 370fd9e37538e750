using System.Text.Json;
using System.Text.Json.Nodes;

namespace GridApi;

/// <summary>One row's change, as an <c>OnEdit</c> step sees it. The row is locked, and its version has been checked.</summary>
public sealed class GridEdit
{
    internal GridEdit(string grid, JsonObject? values, JsonElement? stored, IServiceProvider services, CancellationToken cancellationToken)
    {
        Grid = grid;
        IsDelete = values is null;
        Values = values ?? [];
        Stored = stored;
        Services = services;
        CancellationToken = cancellationToken;
    }

    /// <summary>The name of the grid.</summary>
    public string Grid { get; }

    /// <summary>Whether the row is to be deleted. <see cref="Values"/> then has no effect.</summary>
    public bool IsDelete { get; }

    /// <summary>The cells that differ from those stored, by field, unparsed. What the steps leave here is checked and saved.</summary>
    public JsonObject Values { get; }

    /// <summary>The row before this change, as the caller sees it; null for an insert.</summary>
    public JsonElement? Stored { get; }

    /// <summary>The request's services.</summary>
    public IServiceProvider Services { get; }

    /// <summary>Cancelled when the caller disconnects.</summary>
    public CancellationToken CancellationToken { get; }
}
