using System.Globalization;
using System.Net.Sockets;
using System.Threading.RateLimiting;
using GridApi.AspNetCore.Access;
using GridApi.Core.Errors;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Caching.Memory;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.AspNetCore.Admission;

/// <summary>Enforces <c>requestsPerMinute</c>, with a bucket for each user or address. The least used are forgotten first.</summary>
internal sealed class RequestRates : IDisposable
{
    private const int MostCallers = 20_000;

    private readonly MemoryCache buckets = new(new MemoryCacheOptions { SizeLimit = MostCallers, CompactionPercentage = 0.25 });
    private readonly Lock gate = new();

    /// <summary>The grid is named where it has a rate of its own.</summary>
    public void Count(HttpContext http, string? grid, int perMinute)
    {
        var user = http.RequestServices.GetRequiredService<RequestAccess>().Caller.User;
        var (key, interval) = ((grid, user, user is null ? NetworkOf(http) : null), TimeSpan.FromMinutes(1) / perMinute);
        TokenBucketRateLimiter bucket;
        lock (gate)
        {
            // A bucket that has rested for a minute is full, like a new one. It has no timer, so it needs no disposing.
            bucket = buckets.GetOrCreate(key, entry =>
            {
                (entry.Size, entry.SlidingExpiration) = (1, TimeSpan.FromMinutes(1));
                return new TokenBucketRateLimiter(new()
                {
                    TokenLimit = perMinute,
                    TokensPerPeriod = perMinute,
                    ReplenishmentPeriod = TimeSpan.FromMinutes(1),
                    AutoReplenishment = false,
                });
            })!;
        }

        bucket.TryReplenish();
        using var lease = bucket.AttemptAcquire();
        if (!lease.IsAcquired)
        {
            http.Response.Headers.RetryAfter = Math.Max(Math.Ceiling(interval.TotalSeconds), 1).ToString(CultureInfo.InvariantCulture);
            throw new RequestException(
                ErrorCode.TooManyRequests, $"You have sent more than the limit 'requestsPerMinute', {perMinute}. Wait, and send fewer.");
        }
    }

    public void Dispose() => buckets.Dispose();

    // One IPv6 client has a whole /64 to choose from.
    private static string? NetworkOf(HttpContext http) => http.Connection.RemoteIpAddress switch
    {
        { AddressFamily: AddressFamily.InterNetworkV6, IsIPv4MappedToIPv6: false } address =>
            Convert.ToHexString(address.GetAddressBytes(), 0, 8),
        var address => address?.MapToIPv4().ToString(),
    };
}
