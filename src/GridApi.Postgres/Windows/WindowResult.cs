namespace GridApi.Postgres.Windows;

/// <summary>What a reply says about its rows.</summary>
internal sealed record WindowResult(long Start, long? RowCount, bool RowCountIsExact, bool HasMore, string? Next, string? Previous)
{
    public Summary? Summary { get; init; }
}
