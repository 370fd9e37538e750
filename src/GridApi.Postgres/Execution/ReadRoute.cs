namespace GridApi.Postgres.Execution;

/// <summary>The conditions under which one request may read from a standby. Work that has no route reads from the primary.</summary>
internal sealed class ReadRoute
{
    /// <summary>The WAL position that the client has already seen. A standby that is behind it must not be read.</summary>
    public long After { get; init; }

    /// <summary>The replica lag that is allowed. Zero keeps reads on the primary.</summary>
    public TimeSpan MaxLag { get; set; }

    /// <summary>The WAL position just after the request's write, or null if it wrote nothing.</summary>
    public long? Written { get; set; }

    /// <summary>Whether a standby failed this request in a way that the primary would not. Later reads then go to the primary.</summary>
    public bool HasLostStandby { get; set; }
}
