using System.ComponentModel.DataAnnotations;

namespace GridApi.Bench.Peers;

public enum OrderSort
{
    OrderedAt,
    Total,
    Quantity,
}

/// <summary>What the hand-written peers take in the query string.</summary>
public sealed class WindowRequest
{
    public const int MaxRows = 10_000;

    public string? Status { get; set; }

    public DateTimeOffset? Before { get; set; }

    public OrderSort Sort { get; set; }

    public bool Descending { get; set; }

    [Range(0, int.MaxValue)]
    public int Skip { get; set; }

    [Range(1, MaxRows)]
    public int Take { get; set; } = 100;

    public bool Count { get; set; }
}
