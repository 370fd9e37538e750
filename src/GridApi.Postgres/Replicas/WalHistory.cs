using System.Diagnostics;

namespace GridApi.Postgres.Replicas;

/// <summary>
/// Timed samples of the primary's position in the write-ahead log, which measure replica lag. A standby's lag is the age of the last
/// sample that it has replayed. Unlike the time of its last transaction, that stays small while the primary is idle, and it compares no
/// clocks of different machines.
/// </summary>
internal sealed class WalHistory
{
    // At this spacing the samples reach back further than any lag that the settings allow.
    private const int MaxSamples = 8192;

    private static readonly TimeSpan Spacing = TimeSpan.FromMilliseconds(100);

    private readonly Lock gate = new();
    private readonly LinkedList<HostStatus> samples = [];

    /// <summary>The host that was last known to take writes. It keeps that place until it fails and another has taken over.</summary>
    public DatabaseHost? Primary { get; private set; }

    /// <summary>When <see cref="Primary"/> was first seen as such. Positions from before then may be of another timeline.</summary>
    public long Since { get; private set; }

    public void Add(DatabaseHost host, HostStatus status)
    {
        lock (gate)
        {
            if (Primary != host)
            {
                if (Primary?.Status is { IsPrimary: true })
                {
                    return;
                }

                samples.Clear();
                Since = status.AskedAt;
                Primary = host;
            }

            if (samples.Last is { } last && last.Value.Position == status.Position)
            {
                last.Value = status;
            }
            else if (samples.Last is null || Stopwatch.GetElapsedTime(samples.Last.Value.AskedAt, status.AskedAt) >= Spacing)
            {
                samples.AddLast(status);
            }

            if (samples.Count > MaxSamples)
            {
                samples.RemoveFirst();
            }
        }
    }

    /// <summary>The latest timestamp at which the primary had not passed this position, or 0 if there is none.</summary>
    public long TimeOf(long position)
    {
        lock (gate)
        {
            var sample = samples.Last;
            while (sample is not null && sample.Value.Position > position)
            {
                sample = sample.Previous;
            }

            return sample?.Value.AskedAt ?? 0;
        }
    }
}
