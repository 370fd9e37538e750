using GridApi.Core.Access;
using GridApi.Core.Grids;

namespace GridApi.AspNetCore.Access;

/// <summary>One request's caller, and its grids. Every controller's grids come from here.</summary>
internal sealed class RequestAccess(GridHolder holder)
{
    public Caller Caller { get; set; } = Caller.Anonymous;

    /// <summary>When the caller's token runs out; null without one.</summary>
    public DateTimeOffset? ExpiresAt { get; set; }

    public NameIndex<Grid> Grids => field ??= holder.For(Caller);

    /// <summary>Whether a grid of that name is served to anyone.</summary>
    public bool Exists(string grid) => holder.Current.Unrestricted.Find(grid) is not null;
}
