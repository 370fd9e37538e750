using Microsoft.AspNetCore.Mvc.Routing;

namespace GridApi.AspNetCore.Http;

/// <summary>Routes GET and HEAD to an action. The web server drops the body that the action writes for HEAD.</summary>
internal sealed class HttpGetOrHeadAttribute(string template = "") : HttpMethodAttribute(["GET", "HEAD"], template);
