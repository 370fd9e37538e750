using System.Text.Json;
using System.Text.Json.Serialization;
using GridApi.Core.Input;

namespace GridApi;

/// <summary>A query that is built in code: which rows, in which order, and how many of them. Every member is optional.</summary>
/// <example>
/// <code>
/// new GridQueryOptions { Filter = GridFilter.Field&lt;Order&gt;(o => o.Total).Gt(100), Sort = [new("total", true)], Limit = 20 }
/// </code>
/// </example>
public class GridQueryOptions
{
    internal static readonly JsonSerializerOptions BodyJson = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
        MaxDepth = 1000,
    };

    /// <summary>The condition that rows must meet.</summary>
    public GridFilter? Filter { get; init; }

    /// <summary>Words that must each be in some searchable field.</summary>
    public string? Search { get; init; }

    /// <summary>The order of the rows. The key ends every sort.</summary>
    public IReadOnlyList<GridSort>? Sort { get; init; }

    /// <summary>The position of the first row, from 0.</summary>
    public long? Start { get; init; }

    /// <summary>How many rows; 100 unless given.</summary>
    public int? Limit { get; init; }

    /// <summary>In place of <see cref="Start"/>, the <see cref="GridPage{T}.Next"/> of a page with the same filter and sort.</summary>
    public string? After { get; init; }

    /// <summary>In place of <see cref="Start"/>, the <see cref="GridPage{T}.Previous"/> of a page with the same filter and sort.</summary>
    public string? Before { get; init; }

    /// <summary>How the matching rows are counted.</summary>
    public GridCount? Count { get; init; }

    /// <summary>The aggregates over all matching rows, which come in <see cref="GridPage{T}.Totals"/>.</summary>
    public IReadOnlyList<GridTotal>? Totals { get; init; }

    /// <summary>The IANA zone of days, and of times without an offset; UTC unless given.</summary>
    public string? TimeZone { get; init; }

    /// <summary>How old counts and row positions may be, which makes a busy table cheaper to page.</summary>
    public double? StaleSeconds { get; init; }

    /// <summary>
    /// The equivalent body for the <c>query</c> route. The limits are for a subclass that has yet to read an HTTP request.
    /// </summary>
    internal virtual ValueTask<JsonElement> ToBodyAsync(Limits limits) => new(JsonSerializer.SerializeToElement(
        new
        {
            Filter,
            Search,
            Sort = Sort?.Select(item => item.ToItem()),
            Start,
            Limit,
            After,
            Before,
            Count,
            Aggregates = Totals?.Select(total => new { total.Field, Fn = total.Function }),
            TimeZone,
            StaleSeconds,
        },
        BodyJson));
}
