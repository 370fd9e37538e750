using System.Text.Json;
using GridApi.AspNetCore.Admission;
using GridApi.AspNetCore.Http;
using GridApi.AspNetCore.Pipeline;
using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Requests;
using GridApi.Core.Typed;
using GridApi.EntityFrameworkCore.Querying;
using GridApi.Postgres.Windows;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

namespace GridApi.EntityFrameworkCore.Paging;

/// <summary>
/// One call of <c>ToGridPageAsync</c>. It runs the same pipeline as a route, but makes objects where a route writes JSON.
/// </summary>
internal sealed class PageRequest<T>(IQueryable<T> query, GridRequest request)
    where T : class
{
    private const string Route = "ToGridPageAsync";

    private readonly DbContext context = QueryOwner.Of(query);
    private GridPage<T>? page;

    public async Task<GridPage<T>> RunAsync(CancellationToken ct)
    {
        var http = request.HttpQuery?.Http;
        var services = http?.RequestServices
            ?? context.GetService<IDbContextOptions>().FindExtension<CoreOptionsExtension>()?.ApplicationServiceProvider;
        var runner = services?.GetService<RequestRunner>() ?? throw new InvalidOperationException(
            "ToGridPageAsync needs GridApi's services. Call services.AddGridApi(), and register the context with AddDbContext.");
        var transport = new InProcessTransport(services, ct)
        {
            Route = Route,
            Http = http,
            Receiver = request.HttpQuery is { IsRead: false } ? new HttpTransport(http!, Route, Traffic.Read) : null,
        };
        var call = new RequestContext(transport) { App = new AppContextScope(context, services) };
        try
        {
            await runner.RunAsync(call, () => AttemptAsync(call));
            return page!;
        }
        catch (RequestException problem)
        {
            throw new GridRequestException(problem);
        }
    }

    private async Task AttemptAsync(RequestContext call)
    {
        var order = new QueryOrder(new ConstructorMembers(isOnlyForRecords: false).Visit(query.Expression));
        var rows = query.Provider.CreateQuery<T>(order.Unordered);
        var found = await QueryGrid<T>.FindAsync(new(query.Expression), rows, order, call);
        AppContextScope.Of(call).Supply(found.Definition, rows);
        call.OwnGrid = found.Grid;
        await RequestRunner.QueryAsync(call, ReadAsync, QueryBinder.Bind, (_, bound) => LoadAsync(call, bound, found.Loader, rows));
    }

    private async ValueTask<Query> ReadAsync(Grid grid)
    {
        var body = new InputValue(await request.ToBodyAsync(grid.Limits), InputPath.Root);
        var read = QueryReader.Read(body, grid);
        if (read.Groups is { ListsGroups: true } or { PivotBy.Count: > 0 })
        {
            var member = read.Groups.ListsGroups ? "groupBy" : "pivotBy";
            throw body[member].Invalid("This endpoint gives rows and their totals, but no groups or pivots. Remove this.");
        }

        return read;
    }

    private async Task LoadAsync(RequestContext call, BoundQuery bound, RowLoader<T> loader, IQueryable<T> rows)
    {
        var output = new Collector(loader, context, call);
        var window = await call.Runtime.Windows.WriteRowsAsync(bound with { Fields = loader.Fields, HasRawCells = true }, output, call);
        if (call.Transport.Http?.Response is { HasStarted: false } response)
        {
            ServerTiming.Set(response, call.Trace);
        }

        page = new()
        {
            Rows = await loader.FinishAsync(output.Read, rows, call.Cancellation),
            Start = window.Start,
            RowCount = window.RowCount,
            RowCountIsExact = window.RowCountIsExact,
            HasMore = window.HasMore,
            Next = window.Next,
            Previous = window.Previous,
            Totals = window.Summary?.Totals is { } totals ? PlainValues.MembersOf(JsonElement.Parse(totals)) : null,
        };
    }

    private sealed class Collector(RowLoader<T> loader, DbContext context, RequestContext call) : IRowOutput
    {
        public List<object> Read { get; } = [];

        public Utf8JsonWriter Json => throw new NotSupportedException("A page's rows are objects.");

        public void NameStrategy(string name) => call.Trace.Strategy = name;

        public void WriteRow(NpgsqlDataReader reader, RowWriter writer) => Read.Add(loader.Read(reader, context));

        public ValueTask FlushIfFullAsync(CancellationToken ct)
        {
            call.Trace.Rows++;
            return default;
        }
    }
}
