using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using GridApi.Bench.Contenders;
using GridApi.Bench.Measuring;
using GridApi.Bench.Reporting;

namespace GridApi.Bench.Lines;

/// <summary>The hot window from two servers that check the same token, of which one also hands its role and claims to PostgreSQL.</summary>
internal sealed class IdentityLine : ILine
{
    // A role that PostgreSQL defines itself, so that the database stays as it is.
    private const string Role = "pg_read_all_data";

    public string Name => "identity";

    public async Task<IReadOnlyList<Finding>> MeasureAsync(Arena arena)
    {
        var key = Convert.ToHexString(RandomNumberGenerator.GetBytes(32));
        var auth = $$""" "issuer": "bench", "audience": "grids", "signingKey": "{{key}}" """;
        using var plain = await arena.StartGridApiAsync($$"""{ "auth": { {{auth}} } }""");
        using var handed = await arena.StartGridApiAsync($$"""{ "auth": { {{auth}}, "database": { "roles": ["{{Role}}"] } } }""");

        RunningServer[] servers = [plain, handed];
        foreach (var server in servers)
        {
            server.Token = Sign(key);
            await HotLoad.WarmAsync(server, arena.Effort);
        }

        var rates = await HotLoad.MedianRatesAsync(servers, arena.Effort);
        var answer = Sample(handed);
        answer.RequireSameAs(Sample(plain));
        var with = rates[handed];
        var without = rates[plain];
        return
        [
            new(
                "the hot window with auth.database",
                new() { [Contender.GridApi] = $"{with:N0}/s" },
                Verdict.AtMost(1.3, without / with, $"{without:N0}/s with the token alone"),
                [answer]),
        ];
    }

    private static Answer Sample(RunningServer server)
    {
        using var client = server.Connect();
        return client.Ask(HotLoad.NextWindow(new(0)));
    }

    private static string Sign(string key)
    {
        static string Encode(string json) => Base64Url.EncodeToString(Encoding.UTF8.GetBytes(json));

        var expires = DateTimeOffset.UtcNow.AddHours(1).ToUnixTimeSeconds();
        var claims = $$"""{"iss":"bench","aud":"grids","sub":"{{Guid.NewGuid()}}","role":"{{Role}}","exp":{{expires}}}""";
        var content = $"{Encode("""{"alg":"HS256"}""")}.{Encode(claims)}";
        return $"{content}.{Base64Url.EncodeToString(HMACSHA256.HashData(Encoding.UTF8.GetBytes(key), Encoding.UTF8.GetBytes(content)))}";
    }
}
