using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using GridApi.AspNetCore.Pipeline;
using GridApi.Core.Access;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Hosting;
using GridApi.EntityFrameworkCore.Members;
using GridApi.EntityFrameworkCore.Querying;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.EntityFrameworkCore.Paging;

/// <summary>
/// The grid that stands for an application's own query. It is built like a registered one, at the first request with a query of that
/// structure, and is kept until the catalog is read again. Each request then supplies its own query, with its own values.
/// </summary>
internal sealed record QueryGrid<T>(GridDefinition Definition, Grid Grid, RowLoader<T> Loader)
    where T : class
{
    // Only an application that composes queries at run time reaches this many query structures.
    private const int MaxStructures = 1000;

    private static readonly ConditionalWeakTable<ServedGrids, ConcurrentDictionary<QueryStructure, QueryGrid<T>>> Cache = [];

    /// <summary>The name in errors, logs and cursors. The compiler's name for an anonymous type may change with each build.</summary>
    private static string Name => typeof(T).IsDefined(typeof(CompilerGeneratedAttribute), false) ? "anonymous" : typeof(T).Name;

    /// <param name="structure">The structure of the query as the application wrote it.</param>
    /// <param name="rows">The query without its order.</param>
    /// <param name="order">Its order.</param>
    /// <param name="request">An admitted request.</param>
    public static async ValueTask<QueryGrid<T>> FindAsync(
        QueryStructure structure, IQueryable<T> rows, QueryOrder order, RequestContext request)
    {
        var byStructure = Cache.GetOrCreateValue(request.Served);
        if (byStructure.TryGetValue(structure, out var grid))
        {
            return grid;
        }

        if (byStructure.Count >= MaxStructures)
        {
            byStructure.Clear();
        }

        return byStructure[structure] = await LoadAsync(rows, order, request);
    }

    private static async Task<QueryGrid<T>> LoadAsync(IQueryable<T> rows, QueryOrder order, RequestContext request)
    {
        var app = AppContextScope.Of(request);
        var json = app.Services.GetRequiredService<AppJson>();
        var hostApi = ((ModelRuntime)request.Runtime).Api;
        var firstQuery = new StrongBox<IQueryable?>(rows);
        var definition = new GridDefinition(Name, typeof(T), _ => firstQuery.Value!) { Limits = hostApi.Limits };
        HideAllButSqlValues(definition, app.Context, json);
        foreach (var (key, path, descending) in order.Steps)
        {
            var member = path ?? throw definition.Error($"The rows have no member for OrderBy({key}). Select it too.");
            definition.Sort.Add((new(member, descending), IsMemberPath: true));
        }

        // Steps and named leaves are written for the registered grids, whose fields these rows may lack.
        var api = new ApiDefinition(hostApi.ContextType)
        {
            Extensions = hostApi.Extensions with { FieldSteps = [], QuerySteps = [], NamedLeaves = [] },
            Grids = { definition },
        };

        // The grid is cached for all callers, and the database role of one may not be able to read a change log.
        var catalog = request.Served.Catalog;
        if (request.Identity?.Role is not null)
        {
            catalog = catalog with { Tables = [.. catalog.Tables.Select(table => table with { Log = null })] };
        }

        var model = await new ModelLoader(api, request.Runtime.Database, json).LoadAsync(catalog, request);
        var grid = model.Grids.For(request.Caller, request.Runtime.Clock)[0];
        var cells = new CellReaders(model.Mapped[0], app.Context);
        var loader = (RowLoader<T>?)FlatRowLoader<T>.TryCreate(rows.Expression, grid.Fields, cells, app.Context)
            ?? new KeyedRowLoader<T>(grid.Key, model.Mapped[0], cells);

        // The first query would keep its context alive.
        firstQuery.Value = null;
        return new(definition, grid, loader);
    }

    /// <summary>Hides relations, collections and values computed in memory from requests. The rows still hold them.</summary>
    private static void HideAllButSqlValues(GridDefinition definition, DbContext context, AppJson json)
    {
        var query = FlatQuery.Of(definition, context, json);
        var relations = query.Entity?.GetNavigations().Where(navigation => !navigation.ForeignKey.IsOwnership)
            .Concat<INavigationBase>(query.Entity.GetSkipNavigations());
        List<string> hidden =
        [
            .. query.Collections.Select(collection => collection.Member.Path),
            .. relations?.Select(navigation => navigation.Name) ?? [],
        ];
        if (FailureOf(query, context) is { } failure)
        {
            var untranslated = query.Members.Where(member => FailureOf(new(definition, query.Row, [member]), context) is not null).ToList();
            if (untranslated.Count == query.Members.Count)
            {
                throw failure;
            }

            hidden.AddRange(untranslated.Select(member => member.Path));
        }

        hidden.ForEach(path => definition.Fields[path] = new() { IsHidden = true });
    }

    private static SetupException? FailureOf(FlatQuery query, DbContext context)
    {
        try
        {
            QueryTree.Of(query, query.On(context), context);
            return null;
        }
        catch (SetupException failure)
        {
            return failure;
        }
    }
}
