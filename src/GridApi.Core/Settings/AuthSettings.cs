using System.Text;
using GridApi.Core.Input;

namespace GridApi.Core.Settings;

/// <summary>How bearer tokens are validated: with a signing key, or by an OpenID Connect authority, which names its own issuer.</summary>
internal sealed record AuthSettings(string? Issuer, string Audience, byte[]? SigningKey, Uri? Authority)
{
    private const int MinKeyBytes = 32;

    public static AuthSettings? Read(InputValue auth)
    {
        if (auth.IsMissing)
        {
            return null;
        }

        auth.AllowOnly("issuer", "audience", "signingKey", "authority");
        var issuer = auth["issuer"];
        var key = auth["signingKey"];
        var authority = auth["authority"];
        if (key.IsNull == authority.IsNull)
        {
            throw auth.Invalid("Give either \"signingKey\", for HS256, or \"authority\", for OpenID Connect.");
        }
        return new(
            issuer.IsNull && key.IsNull ? null : ReadText(issuer, "the 'iss' that tokens must have"),
            ReadText(auth["audience"], "the 'aud' that tokens must have"),
            key.IsNull ? null : ReadKey(key),
            authority.IsNull ? null : ReadAuthority(authority));
    }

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

    private static Uri ReadAuthority(InputValue authority)
    {
        if (!Uri.TryCreate(authority.AsString(), UriKind.Absolute, out var url)
            || url is not ({ Scheme: "https" } or { Scheme: "http", IsLoopback: true }))
        {
            throw authority.Expected("an https:// URL (http:// only on loopback)");
        }
        return url;
    }
}
