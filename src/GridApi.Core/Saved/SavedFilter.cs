namespace GridApi.Core.Saved;

/// <summary>A named filter on one grid.</summary>
internal sealed record SavedFilter
{
    /// <summary>Who owns every filter of a server without <c>auth</c>.</summary>
    public const string Anonymous = "";

    public const int MaxNameLength = 200;

    public required Guid Id { get; init; }

    public required string Grid { get; init; }

    public required string Owner { get; init; }

    public required string Name { get; init; }

    public bool IsShared { get; init; }

    /// <summary>The version of <see cref="StoredFormat"/> that wrote <see cref="Filter"/> and <see cref="Marks"/>.</summary>
    public int Format { get; init; }

    /// <summary>Canonical JSON.</summary>
    public string Filter { get; init; } = "null";

    /// <summary>One character of flags for each node of the filter, with what the JSON cannot express.</summary>
    public string Marks { get; init; } = "";

    public DateTimeOffset CreatedAt { get; init; }

    public DateTimeOffset UpdatedAt { get; init; }
}
