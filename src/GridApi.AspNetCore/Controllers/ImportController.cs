using GridApi.AspNetCore.Admission;
using GridApi.AspNetCore.Http;
using GridApi.AspNetCore.Pipeline;
using GridApi.AspNetCore.Replies;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Postgres.Importing;
using GridApi.Postgres.Importing.Files;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Controllers;

/// <summary>Inserts or upserts the rows of a file.</summary>
[Traffic(Traffic.Import)]
internal sealed class ImportController : GridControllerBase
{
    // A body can be received only once, and a second attempt needs it again.
    private Task<Stream>? upload;

    [HttpPost("{grid}/import")]
    public Task Import() => RunAsync(async () =>
    {
        var grid = Context.FindGrid();
        EditErrors.RequireEditable(grid);
        var url = WriteOptions.ReadUrl(Request);
        var options = ImportOptions.Read(url, WriteOptions.ReadDryRun(url), grid);
        var format = Upload.FormatOf(Request);
        upload ??= Upload.ReceiveAsync(Request, grid.Limits);
        var file = new ImportFile(await upload, format, Upload.CharsetOf(Request));
        var result = await ImportAsync(grid, file, options);
        Context.Trace.Rows = result.Inserted + result.Updated;
        await Context.SendJsonAsync(result.Write);
    });

    private async Task<ImportResult> ImportAsync(Grid grid, ImportFile file, ImportOptions options)
    {
        try
        {
            return await RequestRunner.EditManyAsync(
                Context, grid, options.Zone, edit => new ImportExecutor(grid, file, options, edit).RunAsync());
        }
        catch (RequestException error) when (error.Code == ErrorCode.Timeout)
        {
            var message = FormattableString.Invariant(
                $"The import was stopped at the limit 'timeoutSeconds', {grid.Limits.TimeoutSeconds}, and nothing was saved. ")
                + "Split the file.";
            throw new RequestException(ErrorCode.Timeout, message, error.InnerException);
        }
    }
}
