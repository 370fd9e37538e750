namespace GridApi.Core.Schema;

/// <summary>
/// How Citus distributes a table: by which column, in which colocation group, or as a reference table. Its rows are in shards.
/// </summary>
/// <param name="Column">The distribution column, whose value picks a row's shard. Null for a table with one shard.</param>
/// <param name="Colocation">Equal for tables whose rows with the same value of that column are on the same node.</param>
/// <param name="IsReference">Whether it is a reference table, of which every node has a copy.</param>
internal sealed record Distribution(string? Column, int Colocation, bool IsReference);
