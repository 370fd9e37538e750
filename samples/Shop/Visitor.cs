using System.Security.Claims;

namespace Shop;

/// <summary>Who sent the request, as its token says.</summary>
internal sealed class Visitor(IHttpContextAccessor http)
{
    public const string TenantClaim = "tenant";

    public string Tenant => http.HttpContext?.User.FindFirstValue(TenantClaim) ?? "";

    public string Name => http.HttpContext?.User.FindFirstValue(ClaimTypes.NameIdentifier) ?? "";

    public bool IsManager => http.HttpContext?.User.IsInRole("manager") is true;
}
