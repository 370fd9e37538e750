namespace GridApi.Postgres.Execution;

/// <summary>The conditions under which one request may read from a standby. Work that has no route reads from the primary.</summary>
internal sealed class ReadRoute
{
    /// <summary>The position that the client has seen, and that its reads must not be behind.</summary>
    public long After { get; init; }

    /// <summary>The replica lag that is allowed. Zero keeps reads on the primary.</summary>
    public TimeSpan MaxLag { get; set; }

    /// <summary>A position past the request's write.</summary>
    public long? Written { get; set; }

    /// <summary>Whether a standby failed this request in a way that the primary would not. Later reads then go to the primary.</summary>
    public bool HasLostStandby { get; set; }
}
