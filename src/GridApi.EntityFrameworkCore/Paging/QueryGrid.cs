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
    // Only an application that composes queries at run time has so many.
    private const int MaxStructures = 1000;

    private static readonly ConditionalWeakTable<ServedGrids, ConcurrentDictionary<QueryStructure, QueryGrid<T>>> Known = [];

    /// <summary>The name in errors, logs and cursors. The compiler's name for an anonymous type may change with each build.</summary>
    private static string Name => typeof(T).IsDefined(typeof(CompilerGeneratedAttribute), false) ? "anonymous" : typeof(T).Name;

    /// <param name="structure">That of the query as the application wrote it.</param>
    /// <param name="rows">The query without its order.</param>
    /// <param name="order">Its order.</param>
    /// <param name="request">An admitted request.</param>
    public static async ValueTask<QueryGrid<T>> FindAsync(
        QueryStructure structure, IQueryable<T> rows, QueryOrder order, RequestContext request)
    {
        var known = Known.GetOrCreateValue(request.Served);
        if (known.TryGetValue(structure, out var grid))
        {
            return grid;
        }

        if (known.Count >= MaxStructures)
        {
            known.Clear();
        }

        return known[structure] = await LoadAsync(rows, order, request);
    }

    private static async Task<QueryGrid<T>> LoadAsync(IQueryable<T> rows, QueryOrder order, RequestContext request)
    {
        var app = AppContextScope.Of(request);
        var json = app.Services.GetRequiredService<AppJson>();
        var host = ((ModelRuntime)request.Runtime).Api;
        var first = new StrongBox<IQueryable?>(rows);
        var definition = new GridDefinition(Name, typeof(T), _ => first.Value!) { Limits = host.Limits };
        HideAllButSqlValues(definition, app.Context, json);
        foreach (var (key, path, descending) in order.Steps)
        {
            var member = path ?? throw definition.Error($"The rows have no member for OrderBy({key}). Select it too.");
            definition.Sort.Add((new(member, descending), IsMemberPath: true));
        }

        // Steps and named leaves are written for the registered grids, whose fields these rows may lack.
        var api = new ApiDefinition(host.ContextType)
        {
            Extensions = host.Extensions with { FieldSteps = [], QuerySteps = [], NamedLeaves = [] },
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
        first.Value = null;
        return new(definition, grid, loader);
    }

    /// <summary>Rows still hold their relations, collections and what is computed in memory, but no request can name those.</summary>
    private static void HideAllButSqlValues(GridDefinition definition, DbContext context, AppJson json)
    {
        var all = FlatQuery.Of(definition, context, json);
        var relations = all.Entity?.GetNavigations().Where(each => !each.ForeignKey.IsOwnership)
            .Concat<INavigationBase>(all.Entity.GetSkipNavigations());
        List<string> hidden = [.. all.Collections.Select(each => each.Member.Path), .. relations?.Select(each => each.Name) ?? []];
        if (FailureOf(all, context) is { } failure)
        {
            var untranslated = all.Members.Where(member => FailureOf(new(definition, all.Row, [member]), context) is not null).ToList();
            if (untranslated.Count == all.Members.Count)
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
