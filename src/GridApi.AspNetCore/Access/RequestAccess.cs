using GridApi.Core.Access;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Input;

namespace GridApi.AspNetCore.Access;

/// <summary>One request's caller, and its grids. Every controller's grids come from here.</summary>
internal sealed class RequestAccess(GridHolder holder, IServiceProvider own)
{
    private ServedGrids? served;
    private NameIndex<Grid>? grids;

    public Caller Caller { get; set; } = Caller.Anonymous;

    /// <summary>What the host's extensions get. In an application these are its own, since GridApi has a container apart there.</summary>
    public IServiceProvider Services { get; set; } = own;

    /// <summary>When the caller's token runs out; null without one.</summary>
    public DateTimeOffset? ExpiresAt { get; set; }

    public NameIndex<Grid> Grids
    {
        get
        {
            served ??= holder.Current;
            return grids ??= holder.For(Caller);
        }
    }

    /// <summary>Whether the catalog has been read again since <see cref="Grids"/> were taken.</summary>
    public bool IsOutdated => served is not null && served != holder.Current;

    public bool MetClosedGrid { get; private set; }

    public void Refresh() => (served, grids, MetClosedGrid) = (null, null, false);

    /// <summary>The fault may name what is hidden, so only the log has it.</summary>
    public void RefuseClosed(string grid)
    {
        // Should the request fail for want of a setting, the schema may fit again by now.
        MetClosedGrid |= served is { Reduced.Count: > 0 } && served.Reduced.Any(each => Sent.SameName(each.Grid, grid));
        if (served?.Closed.Keys.FirstOrDefault(name => name == grid || (Sent.SameName(name, grid) && !Exists(grid))) is { } closed)
        {
            MetClosedGrid = true;
            throw new RequestException(
                ErrorCode.DatabaseUnavailable,
                $"The settings of the grid {Wording.Quote(closed)} no longer fit the database. The server's log says why.");
        }
    }

    /// <summary>Whether a grid of that name is served to anyone.</summary>
    public bool Exists(string grid) => holder.Current.Unrestricted.Find(grid) is not null;
}
