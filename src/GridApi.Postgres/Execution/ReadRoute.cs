namespace GridApi.Postgres.Execution;

/// <summary>What one request asks of a standby. Work that has no route reads from the primary.</summary>
internal sealed class ReadRoute
{
    /// <summary>The position that the client has seen, and that its reads must not be behind.</summary>
    public long After { get; init; }

    /// <summary>Zero keeps reads on the primary.</summary>
    public TimeSpan MaxLag { get; set; }

    /// <summary>A position past the request's write.</summary>
    public long? Written { get; set; }

    /// <summary>Whether a standby has failed it in a way that the primary would not. Its later reads go to the primary.</summary>
    public bool HasLostStandby { get; set; }
}
