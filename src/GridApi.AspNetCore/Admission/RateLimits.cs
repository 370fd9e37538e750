using System.Net;
using System.Net.Sockets;
using System.Threading.RateLimiting;
using GridApi.Core.Errors;
using Microsoft.Extensions.Caching.Memory;

namespace GridApi.AspNetCore.Admission;

/// <summary>
/// Enforces the rate limit <c>requestsPerMinute</c>, with a token bucket for each user or address. The least used buckets are evicted
/// first.
/// </summary>
internal sealed class RateLimits : IDisposable
{
    private const int MaxCallers = 20_000;
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    private readonly MemoryCache buckets = new(new MemoryCacheOptions { SizeLimit = MaxCallers, CompactionPercentage = 0.25 });
    private readonly Lock gate = new();

    /// <summary>Counts one request, and rejects it past the rate.</summary>
    /// <param name="user">The caller's name. Without one, callers are told apart by their address.</param>
    /// <param name="address">The client's address.</param>
    /// <param name="grid">The grid, where it has a rate of its own.</param>
    /// <param name="perMinute">The rate.</param>
    public void Count(string? user, IPAddress? address, string? grid, int perMinute)
    {
        var bucket = BucketFor(new(grid, user, user is null ? NetworkOf(address) : null), perMinute);
        bucket.TryReplenish();
        using var permit = bucket.AttemptAcquire();
        if (!permit.IsAcquired)
        {
            var detail = $"You have sent more than the limit 'requestsPerMinute', {perMinute}. Wait, and send fewer.";
            throw new RequestException(ErrorCode.TooManyRequests, detail) { RetryAfter = Minute / perMinute };
        }
    }

    public void Dispose() => buckets.Dispose();

    // An IPv6 client can choose among a whole /64 of addresses, so that network is what is limited.
    private static string? NetworkOf(IPAddress? address) =>
        address is { AddressFamily: AddressFamily.InterNetworkV6, IsIPv4MappedToIPv6: false }
            ? Convert.ToHexString(address.GetAddressBytes(), 0, 8)
            : address?.MapToIPv4().ToString();

    private TokenBucketRateLimiter BucketFor(BucketKey key, int perMinute)
    {
        lock (gate)
        {
            // A bucket that has rested for a minute is full, like a new one. It has no timer, so it needs no disposing.
            return buckets.GetOrCreate(key, entry =>
            {
                entry.Size = 1;
                entry.SlidingExpiration = Minute;
                return new TokenBucketRateLimiter(new()
                {
                    TokenLimit = perMinute,
                    TokensPerPeriod = perMinute,
                    ReplenishmentPeriod = Minute,
                    AutoReplenishment = false,
                });
            })!;
        }
    }

    private sealed record BucketKey(string? Grid, string? User, string? Network);
}
