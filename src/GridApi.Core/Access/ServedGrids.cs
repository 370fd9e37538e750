using System.Collections.Concurrent;
using System.Text.Json;
using GridApi.Core.Binding;
using GridApi.Core.Editing;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Schema;
using GridApi.Core.Settings;
using GridApi.Core.Settings.Extending;

namespace GridApi.Core.Access;

/// <summary>The validated grids of one catalog snapshot and the settings. Each caller's restricted grids are built from it.</summary>
internal sealed class ServedGrids
{
    private readonly Catalog catalog;
    private readonly List<RowFilter> rowFilters;
    private readonly string[][] roles;
    private readonly string[] claims;
    private readonly ConcurrentDictionary<RoleGrants, RuleGrids> byDatabaseRole = new();

    /// <summary>Builds and validates the grids. A wrong setting throws a <see cref="Errors.SetupException"/>.</summary>
    public ServedGrids(Catalog catalog, ApiSettings settings)
    {
        settings = FieldSteps.Run(catalog, settings);
        this.catalog = catalog;
        Settings = settings;
        Unrestricted = GridBuilder.Build(catalog, settings);
        foreach (var grid in Unrestricted)
        {
            GridChecker.Check(grid);
        }

        var listed = settings.Grids ?? [];
        foreach (var gridSettings in listed)
        {
            AccessChecker.CheckRoles(Unrestricted.Find(gridSettings.Name)!, gridSettings, settings.Auth is not null);
        }

        rowFilters = RowFilters.Read(catalog, settings, Unrestricted);
        var editClaims = Unrestricted.SelectMany(grid => EditConditions.ClaimsOf(grid, settings.Auth is not null));
        claims = [.. rowFilters.SelectMany(filter => filter.Claims).Union(editClaims)];
        roles = [.. listed.SelectMany(grid => grid.Fields.Select(field => field.Roles).Append(grid.Roles))
            .SelectMany(setting => setting.Names).Distinct().Select(name => new[] { name })];
    }

    public ApiSettings Settings { get; }

    public Catalog Catalog => catalog;

    public string Fingerprint => catalog.Fingerprint;

    /// <summary>The grids left out of <see cref="Settings"/> because they no longer match the database, each with its error.</summary>
    public IReadOnlyDictionary<string, string> Closed { get; init; } = new Dictionary<string, string>();

    /// <summary>The grids that are served without a setting that no longer matches the database, once for each such error.</summary>
    public IReadOnlyList<(string Grid, string Cause)> Degraded { get; init; } = [];

    public IReadOnlyList<RowFilter> Filters => rowFilters;

    /// <summary>The grids with no roles or row policies applied. No request reads rows through these.</summary>
    public NameIndex<Grid> Unrestricted { get; }

    /// <summary>The cache key of a caller's grids: the roles and claims that the settings use. Equal keys mean equal grids.</summary>
    public string KeyOf(Caller caller) =>
        string.Concat(roles.Select(role => caller.HasAny(role) ? '1' : '0'))
        + JsonSerializer.Serialize(claims.Select(caller.Find))
        + caller.Database?.Role;

    /// <summary>The grids as the caller may see them.</summary>
    public NameIndex<Grid> For(Caller caller, TimeProvider clock)
    {
        if (Settings.Auth is null && rowFilters.Count == 0)
        {
            return Unrestricted;
        }

        var grants = GrantsOf(caller);
        var granted = grants is null ? null : new GrantedGrids(grants);
        var rules = grants is null ? new(Unrestricted, rowFilters) : byDatabaseRole.GetOrAdd(grants, BuildRuleGrids);

        var policies = new Dictionary<string, RowPolicy>(StringComparer.Ordinal);
        rules.Filters.ForEach(filter => policies[filter.Grid.Name] = new(filter, caller, clock, policies));
        var grids = GridBuilder.Build(catalog, Settings);
        granted?.NarrowTables(grids);
        foreach (var grid in grids)
        {
            grid.Policy = policies.GetValueOrDefault(grid.Name);
        }

        var readable = new ReadRoles(caller) { Denied = granted?.FindDenied(grids) }.Restrict(grids);
        foreach (var grid in readable)
        {
            var editing = WriteRoles.Restrict(rules.Grids.Find(grid.Name)!.Editing, grid, caller);
            editing = granted?.Restrict(editing, grid) ?? editing;
            grid.Editing = PolicyDefaults.MakeOptional(EditConditions.Fill(editing, caller), grid);
        }

        return readable;
    }

    private RoleGrants? GrantsOf(Caller caller)
    {
        if (Settings.Auth?.Database is null)
        {
            return null;
        }

        // Without an identity the request would run with the connection's own rights.
        var identity = caller.Database ?? throw new InvalidOperationException("The caller has no database identity.");
        return catalog.Grants.First(grants => grants.Role == identity.Role);
    }

    private RuleGrids BuildRuleGrids(RoleGrants grants)
    {
        var rules = new RuleGrids(GridBuilder.Build(catalog, Settings), RowFilters.Read(catalog, Settings, Unrestricted));
        var filtered = rules.Filters.SelectMany(filter => filter.Related.Append(filter.Grid));
        new GrantedGrids(grants).NarrowFields([.. rules.Grids.Union(filtered)]);
        return rules;
    }

    /// <summary>
    /// The grids that <c>editableWhen</c> and the row filters are bound on. They keep the fields that <c>roles</c> hide from a caller.
    /// </summary>
    private sealed record RuleGrids(NameIndex<Grid> Grids, List<RowFilter> Filters);
}
