using GridApi.AspNetCore.Problems;
using GridApi.AspNetCore.Replies;
using GridApi.Core.Errors;
using GridApi.Postgres.Execution;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Controllers;

[Route("health")]
[ProblemFilter]
[ApiExplorerSettings(GroupName = "v1")]
internal sealed class HealthController(Database database) : ControllerBase
{
    [HttpGet("live")]
    [HttpHead("live")]
    public Task Live() => JsonReply.SendAsync(Response, json => json.WriteRawValue("""{"status":"ok"}"""u8));

    [HttpGet("ready")]
    [HttpHead("ready")]
    public async Task Ready() => await (await database.IsReachableAsync(HttpContext.RequestAborted)
        ? Live()
        : throw new RequestException(ErrorCode.DatabaseUnavailable, "The database does not answer. Check that it is running."));
}
