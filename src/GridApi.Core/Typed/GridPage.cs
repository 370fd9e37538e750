using System.Text.Json.Serialization;

namespace GridApi;

/// <summary>
/// A window of rows. Its own members keep the names of the <c>query</c> route's reply under any naming policy, so that the same clients
/// read both. The rows are written as the application writes any <typeparamref name="T"/>.
/// </summary>
/// <typeparam name="T">The type of a row.</typeparam>
public sealed class GridPage<T>
{
    /// <summary>The rows, in order.</summary>
    [JsonPropertyName("rows")]
    public required IReadOnlyList<T> Rows { get; init; }

    /// <summary>The position of the first row, from 0.</summary>
    [JsonPropertyName("start"), JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public long Start { get; init; }

    /// <summary>How many rows match, or null where they were not counted.</summary>
    [JsonPropertyName("rowCount"), JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public long? RowCount { get; init; }

    /// <summary>Whether <see cref="RowCount"/> is a count rather than an estimate.</summary>
    [JsonPropertyName("rowCountIsExact"), JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public bool RowCountIsExact { get; init; }

    /// <summary>Whether rows follow this page.</summary>
    [JsonPropertyName("hasMore"), JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public bool HasMore { get; init; }

    /// <summary>The cursor for the next page, or null at the end.</summary>
    [JsonPropertyName("next"), JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public string? Next { get; init; }

    /// <summary>The cursor for the previous page, or null at the start.</summary>
    [JsonPropertyName("previous"), JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public string? Previous { get; init; }

    /// <summary>The aggregates that were asked for, by name. A number is a <see cref="decimal"/> where it fits one.</summary>
    [JsonPropertyName("totals"), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, object?>? Totals { get; init; }
}
