using GridApi.AspNetCore.Http;
using GridApi.AspNetCore.Runtime;
using Microsoft.AspNetCore.Mvc;

namespace GridApi.AspNetCore.Controllers;

[Route("health")]
[ProblemFilter]
[ApiExplorerSettings(GroupName = "v1")]
internal sealed class HealthController(Readiness readiness) : ControllerBase
{
    [HttpGetOrHead("live")]
    public Task Live() => JsonReply.SendAsync(Response, json => json.WriteRawValue("""{"status":"ok"}"""u8));

    [HttpGetOrHead("ready")]
    public async Task Ready()
    {
        // The error is sent rather than thrown, since a thrown one would be logged for each of a monitor's calls.
        var error = await readiness.FindNotReadyErrorAsync(HttpContext.RequestAborted);
        await (error is null ? Live() : Http.Problem.SendAsync(Response, error));
    }
}
