using System.Runtime.InteropServices;

namespace GridApi.Bench.Reporting;

/// <summary>What a reader needs to know to judge the table: the method and the machine.</summary>
internal static class Conditions
{
    private const string ProcessorFile = "/proc/cpuinfo";

    public static async Task<string> DescribeAsync(Arena arena)
    {
        var postgres = await arena.Orders.ReadAsync<string>(
            "select current_setting('server_version') || ', shared_buffers ' || current_setting('shared_buffers')");
        var method = arena.Effort == Effort.Full
            ? $"Medians of {arena.Effort.Rounds} rounds. A peer's time for a sequence is that of one pass, spread over the rounds."
            : "A quick run: little warm-up, one round, and a peer's time for a sequence is scaled up from a part of it.";
        var gigabytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 1e9;
        return $"""
            - {arena.Orders.Rows:N0} rows. {method}
            - {Environment.ProcessorCount} cores ({Processor()}) and {gigabytes:N1} GB, shared by the servers, PostgreSQL and the load.
            - {RuntimeInformation.OSDescription}; {RuntimeInformation.FrameworkDescription}; PostgreSQL {postgres}, autovacuum off.
            """;
    }

    private static string Processor()
    {
        var lines = File.Exists(ProcessorFile) ? File.ReadLines(ProcessorFile) : [];
        return lines.FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':', 2)[1].Trim()
            ?? $"{RuntimeInformation.ProcessArchitecture}";
    }
}
