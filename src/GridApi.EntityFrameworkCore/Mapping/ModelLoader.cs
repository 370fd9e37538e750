using GridApi.Core.Access;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Settings;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Editing;
using GridApi.EntityFrameworkCore.Querying;
using GridApi.EntityFrameworkCore.Serving;
using GridApi.Postgres.Execution;
using Npgsql;

namespace GridApi.EntityFrameworkCore.Mapping;

/// <summary>Joins the builder's grids, the context's model and the database's catalog into the grids that are served.</summary>
internal sealed class ModelLoader(ApiDefinition api, Database database, HostJson json)
{
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(2);

    // Roles apply only under 'auth'. The application checks the callers, so none of this is read.
    private static readonly AuthSettings ByTheHost = new(null, "", null, null);

    public async Task<(ServedGrids Grids, IReadOnlyList<MappedGrid> Mapped)> LoadAsync(CancellationToken ct)
    {
        var catalog = await database.ReadCatalogAsync(new() { Grids = [] }, ct);
        var (mapped, writing) = (new List<MappedGrid>(), new Dictionary<Table, TableWriting>());
        await database.RunAsync(
            Timeout,
            async session =>
            {
                var probe = await CellProbe.CreateAsync(session);
                foreach (var grid in api.Grids)
                {
                    mapped.Add(await MapAsync(grid, catalog, probe));
                    if (grid.Access.IsEditable is true)
                    {
                        writing[mapped[^1].Table] = await EntityWriting.ReadAsync(mapped[^1], catalog, session);
                    }
                }

                return mapped;
            },
            ct);

        var limits = api.Limits.ApplyTo(new());
        var settings = new ApiSettings
        {
            Grids = mapped.ConvertAll(grid => new GridSettingsWriter(grid, mapped, json).Write(limits)),
            Limits = limits,
            Auth = ByTheHost,
            Store = api.Store,
            Extensions = api.Extensions,
        };
        var grids = BuilderFaults.Checked(() => new ServedGrids(catalog with { Writing = writing }, settings));
        return (await database.RunAsync(Timeout, session => AggregateProbe.RequireSoundAsync(grids, session), ct), mapped);
    }

    private async Task<MappedGrid> MapAsync(GridDefinition grid, Catalog catalog, CellProbe probe)
    {
        var context = GridRequest.Current.Context;
        var query = new FlatQuery(grid, context, json);
        var tree = QueryTree.Of(query, query.On(context), context);
        var facts = new QueryFacts(tree, query.Members.Count, catalog);
        var sql = new ContextSql(query, facts, catalog);
        try
        {
            return new(query, tree, facts, sql, await probe.ReadAsync(GridRequest.Current.SqlOf(sql), query.Members.Count), json);
        }
        catch (PostgresException error) when (error.SqlState[..2] is "42" or "3F")
        {
            throw new RequestException(
                ErrorCode.DatabaseUnavailable,
                $"The database does not fit the grid {Wording.Quote(grid.Name)} yet. Apply the application's migrations.",
                error);
        }
    }
}
