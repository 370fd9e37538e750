namespace GridApi.AspNetCore.Admission;

internal enum Traffic
{
    Read,

    /// <summary>Unless it is a GET or a HEAD, it is not repeated after a lost connection.</summary>
    Write,

    /// <summary>Holds its turn for long, so it gets only a share of the turns.</summary>
    Export,

    /// <summary>Holds no connection of the pool, so it takes no turn.</summary>
    Stream,
}

/// <summary>Says what a controller's requests are, where they are not plain reads.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class TrafficAttribute(Traffic kind) : Attribute
{
    public Traffic Kind { get; } = kind;
}
