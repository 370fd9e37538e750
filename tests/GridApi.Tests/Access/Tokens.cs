using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Access;

/// <summary>Makes JSON Web Tokens by hand, so that a test can make a wrong one too.</summary>
public static class Tokens
{
    public const string Key = "a key for tests, of at least 32 bytes";

    /// <summary>The member of the settings that believes them.</summary>
    public const string Auth = $$""" "auth": { "issuer": "tests", "audience": "grids", "signingKey": "{{Key}}" } """;

    /// <summary>The claims are JSON with single quotes. They replace the usual ones, and a null removes one.</summary>
    public static string For(string claims, string key = Key) =>
        Make("""{"alg":"HS256"}""", claims, content => HMACSHA256.HashData(Encoding.UTF8.GetBytes(key), content));

    public static string Make(string header, string claims, Func<byte[], byte[]> sign)
    {
        var payload = new JsonObject { ["iss"] = "tests", ["aud"] = "grids", ["sub"] = "ann", ["exp"] = 4_000_000_000 };
        foreach (var (name, value) in JsonNode.Parse(claims.Replace('\'', '"'))!.AsObject())
        {
            payload.Remove(name);
            if (value is not null)
                payload[name] = value.DeepClone();
        }

        var content = $"{Encode(header)}.{Encode(payload.ToJsonString())}";
        return $"{content}.{Base64Url.EncodeToString(sign(Encoding.ASCII.GetBytes(content)))}";
    }

    public static TestServer As(this TestServer server, string claims) => server.WithToken(For(claims));

    private static string Encode(string json) => Base64Url.EncodeToString(Encoding.UTF8.GetBytes(json));
}
