using System.Diagnostics;

namespace GridApi.Postgres.Execution;

/// <summary>What one request did, for its span, its metrics and the slow-query log. It holds nothing that the client sent.</summary>
internal sealed class RequestTrace
{
    private string? running;
    private long runningSince;
    private TimeSpan slowestTime;

    public string? Strategy { get; set; }

    public string? Error { get; set; }

    public long Rows { get; set; }

    public TimeSpan DatabaseTime { get; private set; }

    /// <summary>The SQL of the slowest statement. It holds no values, since those are parameters.</summary>
    public string? SlowestSql { get; private set; }

    /// <summary>What came from the cache, by name, each as "exact" or as "stale". Null where nothing did.</summary>
    public SortedDictionary<string, string>? Reused { get; set; }

    public void NoteReuse(string name, bool isExact)
    {
        Reused ??= new(StringComparer.Ordinal);
        if (!isExact || !Reused.ContainsKey(name))
        {
            Reused[name] = isExact ? "exact" : "stale";
        }
    }

    /// <summary>Ends the statement that was being read, and times the next, if there is one.</summary>
    public void Time(string? sql)
    {
        if (running is null && sql is null)
        {
            return;
        }

        var now = Stopwatch.GetTimestamp();
        if (running is not null)
        {
            var taken = Stopwatch.GetElapsedTime(runningSince, now);
            DatabaseTime += taken;
            if (taken > slowestTime)
            {
                slowestTime = taken;
                SlowestSql = running;
            }
        }

        running = sql;
        runningSince = now;
    }
}
