using GridApi.Core.Access;
using GridApi.Core.Errors;
using GridApi.Core.Schema;
using GridApi.Core.Settings;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Editing;
using GridApi.EntityFrameworkCore.Mapping;
using GridApi.EntityFrameworkCore.Members;
using GridApi.EntityFrameworkCore.Querying;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Introspection;
using Npgsql;

namespace GridApi.EntityFrameworkCore.Hosting;

/// <summary>The served grids, and how each maps to the application's model.</summary>
internal sealed record LoadedModel(ServedGrids Grids, IReadOnlyList<MappedGrid> Mapped);

/// <summary>Joins the builder's grids, the context's model and the database's catalog into the grids that are served.</summary>
internal sealed class ModelLoader(ApiDefinition api, Database database, AppJson json)
{
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(2);

    // Roles apply only when the settings have 'auth'. The application authenticates its callers, so only the database roles are read.
    private readonly AuthSettings auth = new(null, [], null, null) { Database = api.RowSecurity?.Roles };

    public async Task<LoadedModel> LoadAsync(QueryContext request) =>
        await LoadAsync(await CatalogLoader.LoadAsync(database, new() { Grids = [], Auth = auth }, request), request);

    public async Task<LoadedModel> LoadAsync(Catalog catalog, QueryContext request)
    {
        // The grids are shared by all callers, so they are probed with the application's own rights.
        request = request.As(null);
        var app = AppContextScope.Of(request);
        var graph = new ModelGraph(api, app.Context, json);
        var mappedByQuery = new Dictionary<FlatQuery, MappedGrid>();
        var writeInfo = new Dictionary<Table, TableWriteInfo>();
        await database.RunAsync(
            Timeout,
            async session =>
            {
                var probe = await CellProbe.CreateAsync(session);
                foreach (var query in graph.Queries)
                {
                    var grid = mappedByQuery[query] = await MapAsync(query, catalog, probe, app);
                    if (query.Grid.Access.IsEditable is true)
                    {
                        writeInfo[grid.Table] = await EntityWriteInfo.ReadAsync(grid, catalog, session);
                    }
                }

                return mappedByQuery;
            },
            request);

        var limits = api.Limits.ApplyTo(new());
        var mapped = graph.Grids.ConvertAll(query => mappedByQuery[query]);
        var errors = new SetupErrors();
        var gridSettings = new List<GridSettings>();
        mapped.ForEach(grid => errors.Collect(() => gridSettings.Add(new GridSettingsWriter(grid, mappedByQuery, graph).Write(limits))));
        errors.ThrowIfAny();
        var settings = new ApiSettings
        {
            Grids = gridSettings,
            Limits = limits,
            Auth = auth,
            Store = api.Store,
            Events = api.Events,
            Extensions = api.Extensions,
        };
        if (auth.Database is not null)
        {
            var edited = settings with { Grids = [.. settings.Grids.Select(grid => grid with { Source = grid.Source!.Query!.BaseTable })] };
            catalog = await RoleReader.AddWriteInfoAsync(catalog, edited, database, Timeout, request);
        }

        var grids = BuilderErrors.Checked(() => new ServedGrids(catalog with { WriteInfo = writeInfo }, settings));
        return new(await database.RunAsync(Timeout, session => AggregateProbe.ValidateAsync(grids, session), request), mapped);
    }

    private async Task<MappedGrid> MapAsync(FlatQuery query, Catalog catalog, CellProbe probe, AppContextScope app)
    {
        var context = app.Context;
        var tree = QueryTree.Of(query, query.On(context), context);
        var facts = new QueryFacts(tree, query.Members.Count, catalog);
        var sql = new ContextSql(query, facts, catalog);

        // Raw SQL or a function in the query may read shards too, so this does not depend on the tables that it names.
        var mayReadShards = catalog.Tables.Any(table => table.MayReadShards);
        try
        {
            return new(query, tree, facts, sql, await probe.ReadAsync(app.SqlOf(sql), query.Members.Count), json, mayReadShards);
        }
        catch (PostgresException error) when (error.SqlState[..2] is "42" or "3F")
        {
            throw new RequestException(
                ErrorCode.DatabaseUnavailable,
                $"The database does not fit the grid {ErrorText.Quote(query.Grid.Name)} yet. Apply the application's migrations.",
                error);
        }
        catch (PostgresException error) when (mayReadShards && ShardErrors.IsRefusal(error))
        {
            var columns = facts.Tables.Where(table => table.Distribution?.Column is not null)
                .Select(table => $"{table.Name}.{table.Distribution!.Column}").Distinct();
            throw query.Grid.Error(
                $"Citus cannot run its query across shards. Join on the distribution columns ({string.Join(", ", columns)}) "
                + "of co-located tables, make a table a reference table, or serve each as a grid and use their relation.",
                error);
        }
    }
}
