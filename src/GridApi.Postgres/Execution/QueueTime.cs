namespace GridApi.Postgres.Execution;

/// <summary>How long the current request waited for its turn, which counts toward its time limit.</summary>
internal static class QueueTime
{
    private static readonly AsyncLocal<TimeSpan> Waited = new();

    public static TimeSpan Current
    {
        get => Waited.Value;
        set => Waited.Value = value;
    }
}
