using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Input;
using NodaTime;

namespace GridApi.Core.Grids.Contracts;

/// <summary>A condition of a client's filter that was ignored, and why.</summary>
internal sealed record DroppedCondition(InputPath Path, string Reason);

/// <summary>What a dialect may know while it reads one request's filter.</summary>
internal sealed record DialectContext(Grid Grid, DateTimeZone Zone)
{
    /// <summary>The request's <c>searchFields</c>; empty for all searchable fields.</summary>
    public IReadOnlyList<FieldName> SearchFields { get; init; } = [];

    /// <summary>The columns that a browser grid shows, which need not all be fields; null where it has not said.</summary>
    public IReadOnlyList<FieldName>? VisibleFields { get; init; }

    public List<DroppedCondition> Dropped { get; init; } = [];

    /// <summary>The name of the dialect that the filter was read in, once that is known.</summary>
    public string? Dialect { get; set; }

    /// <summary>How many of the application's rewrites enclose what is being read.</summary>
    public int Rewrites { get; init; }

    /// <summary>Records why a condition is ignored, and returns null, which stands for no filter.</summary>
    public Filter? Drop(InputPath path, string reason)
    {
        Dropped.Add(new(path, reason));
        return null;
    }

    /// <summary>
    /// A filter that matches every row or none. The canonical tree has no constant, so this is <c>notIn</c> or <c>in</c> with an empty
    /// list.
    /// </summary>
    public Filter Constant(InputPath path, bool matchesAll)
    {
        var field = Grid.Fields.FirstOrDefault(field => field.IsFilterable && Op.In.AppliesTo(field.Type))
            ?? throw Errors.RequestException.Invalid(path, "This grid has no field to filter by. Remove the filter.");
        return new LeafFilter(path, new(field.Name, path), matchesAll ? Op.NotIn : Op.In, InputValue.Of(Array.Empty<int>(), path))
        {
            IsKeptByFacets = true,
        };
    }
}
