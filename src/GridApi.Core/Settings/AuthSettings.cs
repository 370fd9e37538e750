using System.Text;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Input;

namespace GridApi.Core.Settings;

/// <summary>How bearer tokens are validated: with a signing key, or by an OpenID Connect authority, which names its own issuer.</summary>
internal sealed record AuthSettings(string? Issuer, IReadOnlyList<string> Audiences, byte[]? SigningKey, Uri? Authority)
{
    /// <summary>The placeholder for the tenant's id in Microsoft Entra ID's issuer.</summary>
    public const string TenantPlaceholder = "{tenantid}";

    private const int MinKeyBytes = 32;

    /// <summary>The claim that must hold one of the <see cref="Audiences"/>, or null for <c>aud</c>.</summary>
    public string? AudienceClaim { get; init; }

    /// <summary>The tenant ids that a token's <c>tid</c> may have. Empty where it is not checked.</summary>
    public IReadOnlyList<string> Tenants { get; init; } = [];

    public ClaimNames Claims { get; init; } = ClaimNames.Default;

    /// <summary>Which database role each caller's transactions run as, or null where PostgreSQL is not told of the caller.</summary>
    public DatabaseRoles? Database { get; init; }

    public static AuthSettings? Read(InputValue auth)
    {
        if (auth.IsMissing)
        {
            return null;
        }

        auth.AllowOnly(
            "issuer", "audience", "audienceClaim", "signingKey", "authority", "allowHttp", "tenants",
            "userClaim", "roleClaims", "database");
        var issuer = auth["issuer"];
        var key = auth["signingKey"];
        var authority = auth["authority"];
        if (key.IsNull == authority.IsNull)
        {
            throw auth.Invalid("Give either \"signingKey\", for HS256, or \"authority\", for OpenID Connect.");
        }
        var tenants = auth["tenants"];
        if (tenants.IsNull && issuer.IsString && issuer.AsString().Contains(TenantPlaceholder, StringComparison.Ordinal))
        {
            throw tenants.Invalid("The issuer differs for each tenant. List the ids of the tenants whose tokens are accepted.");
        }

        var audienceClaim = auth["audienceClaim"];
        var userClaim = auth["userClaim"];
        var roleClaims = auth["roleClaims"];
        return new(
            issuer.IsNull && key.IsNull ? null : ReadText(issuer, "the 'iss' that tokens must have"),
            ReadTexts(auth["audience"], "the 'aud' that tokens must have"),
            key.IsNull ? null : ReadKey(key),
            authority.IsNull ? null : ReadAuthority(authority, auth["allowHttp"].OptionalBoolean() ?? false))
        {
            AudienceClaim = audienceClaim.IsNull ? null : ReadClaimName(audienceClaim),
            Tenants = tenants.IsNull ? [] : ReadTexts(tenants, "a tenant's id"),
            Claims = new(
                userClaim.IsNull ? ClaimNames.Default.User : ReadClaimName(userClaim),
                roleClaims.IsNull ? ClaimNames.Default.Roles : ReadTexts(roleClaims, "a claim's name")),
            Database = DatabaseRoles.Read(auth["database"]),
        };
    }

    public static string ReadClaimName(InputValue input) => ReadText(input, "a claim's name");

    /// <summary>Reads one text, or a list of at least one.</summary>
    private static List<string> ReadTexts(InputValue input, string what) =>
        input.IsArray && input.Items().Any() ? [.. input.Items().Select(item => ReadText(item, what))] : [ReadText(input, what)];

    private static string ReadText(InputValue input, string what)
    {
        if (!input.IsString || string.IsNullOrWhiteSpace(input.AsString()))
        {
            throw input.Expected(what);
        }
        return input.AsString();
    }

    // The message never quotes the key.
    private static byte[] ReadKey(InputValue key)
    {
        var bytes = key.IsString ? Encoding.UTF8.GetBytes(key.AsString()) : [];
        if (bytes.Length < MinKeyBytes)
        {
            throw key.Invalid($"HS256 needs a text of at least {MinKeyBytes} bytes. Make one with 'openssl rand -base64 48'.");
        }
        return bytes;
    }

    private static Uri ReadAuthority(InputValue authority, bool allowsHttp)
    {
        if (!Uri.TryCreate(authority.AsString(), UriKind.Absolute, out var url) || url.Scheme is not ("https" or "http"))
        {
            throw authority.Expected("an https:// URL");
        }

        if (url is { Scheme: "http", IsLoopback: false } && !allowsHttp)
        {
            throw authority.Invalid(
                "Anyone on the way could replace keys that come over http://. "
                + "Use https://, or on a private network set \"allowHttp\": true.");
        }

        return url;
    }
}
