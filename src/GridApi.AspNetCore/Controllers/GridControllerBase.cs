using GridApi.AspNetCore.Http;
using GridApi.AspNetCore.Pipeline;
using GridApi.Core.Binding;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Controllers;

/// <summary>
/// The routes under <c>/api/v1/grids</c>. An action names its reader and its writer, and <see cref="RequestRunner"/> does the rest.
/// Actions take no parameters: MVC's model binding would consume the body of a <c>curl -d</c> as a form, and would bring an
/// application's JSON options with it.
/// </summary>
[Route("api/v1/grids")]
[GridPipeline(PipelineStage.Trace)]
[GridPipeline(PipelineStage.Admit)]
[ProblemFilter]
[ApiExplorerSettings(GroupName = "v1")]
internal abstract class GridControllerBase : ControllerBase
{
    protected const string UseTheBody = "Put it in the JSON body.";

    // A body can be received only once, and a second attempt needs it again.
    private Task<InputValue>? body;

    protected RequestContext Context => field ??= GridPipelineAttribute.ContextOf(ControllerContext);

    /// <summary>Runs an action that neither reads nor changes a grid's rows.</summary>
    protected Task RunAsync(Func<Task> action) => RequestRunner.AttemptAsync(Context, action);

    protected Task QueryAsync(Func<Grid, ValueTask<Query>> read, Func<RequestContext, BoundQuery, Task> write) =>
        QueryAsync(read, QueryBinder.Bind, write);

    protected Task QueryAsync<TBound>(
        Func<Grid, ValueTask<Query>> read, QueryBinding<TBound> bind, Func<RequestContext, TBound, Task> write) =>
        RunAsync(() => RequestRunner.QueryAsync(Context, read, bind, write));

    protected Task EditAsync(Func<Grid, WriteOptions, ValueTask<EditRequest>> read, Func<EditRequest, List<SavedChange>, Task> write) =>
        RunAsync(() => RequestRunner.EditAsync(Context, grid => read(grid, WriteOptions.Read(Request)), write));

    /// <summary>A reader of a query in the body. Such a route rejects URL parameters, and the hint ends that error's message.</summary>
    protected Func<Grid, ValueTask<Query>> FromBody(Func<InputValue, Grid, Query> read, string hint = UseTheBody) => async grid =>
    {
        RejectParameters(hint);
        return read(await ReadQueryBodyAsync(grid), grid);
    };

    protected Func<Grid, ValueTask<Query>> FromUrl(Func<List<KeyValuePair<string, string>>, Grid, Query> read) =>
        grid => new(read(RequestUrl.Parameters(Request), grid));

    protected Task<InputValue> ReadQueryBodyAsync(Grid grid) =>
        body ??= RequestBody.ReadAsync(Request, grid.Limits, JsonSizeGuard.OfQuery(grid.Limits));

    /// <summary>Reads the body of a write, which must say that it is JSON. By default it holds one row.</summary>
    protected Task<InputValue> ReadWriteBodyAsync(Grid grid, JsonSizeGuard? size = null)
    {
        WriteOptions.RequireJson(Request);
        return body ??= RequestBody.ReadAsync(Request, grid.Limits, size ?? JsonSizeGuard.OfRow(grid.Limits));
    }

    // An ignored filter parameter would look like a filter that matched everything.
    protected void RejectParameters(string hint)
    {
        if (Request.QueryString.HasValue && RequestUrl.Parameters(Request) is [var first, ..])
        {
            throw RequestException.Invalid(InputPath.Root[first.Key], $"This route reads no URL parameters. {hint}");
        }
    }
}
