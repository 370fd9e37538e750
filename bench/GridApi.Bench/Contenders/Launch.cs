namespace GridApi.Bench.Contenders;

/// <summary>How a server's start differs from the usual one.</summary>
/// <param name="HeapBytes">A cap on its managed heap.</param>
/// <param name="Arguments">What follows its usual arguments.</param>
internal sealed record Launch(long? HeapBytes = null, params string[] Arguments);
