using GridApi.Core.Settings;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace GridApi.AspNetCore.Registration;

/// <summary>
/// Checks the issuer for Microsoft Entra ID, which signs all tenants' tokens with the same keys and has an issuer for each.
/// </summary>
internal static class TenantIssuers
{
    /// <summary>Requires a <c>tid</c> that the settings list, and the issuer of that very tenant.</summary>
    public static string Validate(string issuer, SecurityToken token, AuthSettings auth, BaseConfiguration? provider)
    {
        string?[] templates = [auth.Issuer, provider?.Issuer];
        var isValid = ((JsonWebToken)token).TryGetPayloadValue<string>("tid", out var tenant)
            && auth.Tenants.Contains(tenant, StringComparer.OrdinalIgnoreCase)
            && templates.OfType<string>()
                .Any(template => template.Replace(AuthSettings.TenantPlaceholder, tenant, StringComparison.Ordinal) == issuer);
        if (!isValid)
        {
            throw new SecurityTokenInvalidIssuerException("The token is not from an allowed tenant.");
        }

        return issuer;
    }
}
