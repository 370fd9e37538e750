using GridApi.AspNetCore.Runtime;
using GridApi.Core.Access;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Input;
using GridApi.Postgres.Execution;

namespace GridApi.AspNetCore.Pipeline;

/// <summary>
/// All the state of one request. <see cref="RequestRunner"/> fills it in stage by stage, and passes it to whatever does the work.
/// It is the only source of grids, and gives only the caller's view of them.
/// </summary>
internal sealed class RequestContext(ITransport transport) : QueryContext
{
    private ServedGrids? served;
    private NameIndex<Grid>? grids;

    public ITransport Transport => transport;

    public override CancellationToken Cancellation => transport.Aborted;

    /// <summary>The runtime of the request's database, which the host sets before admission.</summary>
    public GridRuntime Runtime
    {
        get => field ?? throw new InvalidOperationException("The request has not been admitted.");
        set;
    }

    public Caller Caller
    {
        get;
        set
        {
            field = value;
            Identity = value.Database;
        }
    } = Caller.Anonymous;

    /// <summary>When the caller's token expires, or null without a token.</summary>
    public DateTimeOffset? ExpiresAt { get; set; }

    /// <summary>The request's time limit, which is known once it has been admitted.</summary>
    public TimeSpan Timeout { get; set; }

    /// <summary>Whether the request was rejected because the server is stopping or has not read its database yet.</summary>
    public bool IsRejectedAsNotReady { get; set; }

    /// <summary>A grid that was made for an application's own query, and is requested in place of a served one.</summary>
    public Grid? OwnGrid { get; set; }

    /// <summary>The catalog and the grids that this attempt works with.</summary>
    public ServedGrids Served => served ??= Runtime.Grids.Current;

    /// <summary>The grids as the caller may see them. They stay the same until <see cref="RefreshGrids"/>.</summary>
    public NameIndex<Grid> Grids
    {
        get
        {
            served ??= Runtime.Grids.Current;
            return grids ??= Runtime.Grids.For(Caller);
        }
    }

    /// <summary>Whether the catalog has been read again since <see cref="Grids"/> were taken.</summary>
    public bool HasOutdatedGrids => served is not null && served != Runtime.Grids.Current;

    /// <summary>Whether the requested grid is closed, or lacks a setting, because its settings no longer fit the database.</summary>
    public bool HasMismatchedGrid { get; private set; }

    public void RefreshGrids()
    {
        served = null;
        grids = null;
        HasMismatchedGrid = false;
    }

    /// <summary>Finds the requested grid among the caller's.</summary>
    public Grid FindGrid()
    {
        if (OwnGrid is not null)
        {
            return Grid = OwnGrid;
        }

        var name = transport.GridName ?? throw new InvalidOperationException("The request names no grid.");
        var visible = Grids;
        RejectClosed(name, served!);
        Grid = visible.Find(name) ?? throw MissingGridError(name);
        ReadRoute?.MaxLag = TimeSpan.FromSeconds(Grid.Limits.ReplicaLagSeconds);
        return Grid;
    }

    private void RejectClosed(string name, ServedGrids servedGrids)
    {
        HasMismatchedGrid |= servedGrids.Degraded.Any(degraded => InputValue.SameName(degraded.Grid, name));
        bool IsRequested(string closedName) => closedName == name || (InputValue.SameName(closedName, name) && !IsServed(name));
        if (servedGrids.Closed.Keys.FirstOrDefault(IsRequested) is { } closed)
        {
            HasMismatchedGrid = true;

            // The cause may name a hidden column, so only the log has it.
            throw new RequestException(
                ErrorCode.DatabaseUnavailable,
                $"The settings of the grid {ErrorText.Quote(closed)} no longer fit the database. The server's log says why.");
        }
    }

    private RequestException MissingGridError(string name) => IsServed(name)
        ? new(ErrorCode.Forbidden, $"No role of yours may read the grid {ErrorText.Quote(name)}. Ask for one that may.")
        : new(ErrorCode.NotFound, ErrorText.Unknown("grid", name, Grids.Names));

    /// <summary>Whether a grid of that name is served to anyone.</summary>
    private bool IsServed(string name) => Runtime.Grids.Current.Unrestricted.Find(name) is not null;
}
