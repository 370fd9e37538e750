namespace GridApi.AspNetCore.Admission;

/// <summary>The kind of work that a request is, which decides how it is admitted and whether it may be repeated.</summary>
internal enum Traffic
{
    Read,

    /// <summary>Changes data, so it is not repeated after a lost connection.</summary>
    Write,

    /// <summary>Runs for long, so exports get only a share of the concurrency limit.</summary>
    Export,

    /// <summary>
    /// A write that shares the slots of exports. It receives its file in its slot, which bounds the disk that files take.
    /// </summary>
    Import,

    /// <summary>A map asks for many tiles at once, so maps get only half of the concurrency limit.</summary>
    Map,

    /// <summary>Holds no connection of the pool, so the concurrency limit does not count it.</summary>
    Stream,
}
