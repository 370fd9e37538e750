namespace GridApi.Core.Queries;

/// <summary>How groups are keyed, named and written. A client's reader sets what its grid needs.</summary>
internal sealed record GroupOptions
{
    /// <summary>Whether null and empty text form one group, whose key is written and read as <c>""</c>.</summary>
    public bool TreatsNullAsEmpty { get; init; }

    public NameClash OnNameClash { get; init; }

    /// <summary>Whether a group's row has <c>_key</c> and <c>_children</c> beside its <c>_id</c>.</summary>
    public bool WritesKeyAndChildren { get; init; }

    /// <summary>Whether a pivot leaves out the aggregates of the whole group, and has only those of its columns.</summary>
    public bool HasOnlyPivotColumns { get; init; }

    /// <summary>Whether the separator is replaced where it occurs in a pivot key, so that a column's name can be split at it.</summary>
    public bool EscapesSeparator { get; init; }
}

/// <summary>What happens when an aggregate has the name of a field that the rows are grouped by.</summary>
internal enum NameClash { Refuse, KeepKey, KeepAggregate }
