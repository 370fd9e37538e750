namespace GridApi.AspNetCore.Pipeline;

/// <summary>What GridApi runs in: its own server, or an application.</summary>
internal interface IGridHost
{
    /// <summary>Gives the context its runtime and its caller.</summary>
    ValueTask ResolveAsync(RequestContext context);
}
