using GridApi.Core.Schema;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Tracking;
using Npgsql;

namespace GridApi.Postgres.Caching;

/// <summary>
/// One request's view of one cached value. It starts with a <see cref="Candidate"/> from an earlier request. Once the session has its
/// snapshot, <see cref="Validity"/> says whether that may be used. What the request computes or corrects becomes its new candidate,
/// and is offered to later requests.
/// </summary>
internal sealed class CacheLookup<T> : ICacheCheck
{
    private readonly RequestCache request;
    private readonly CachedQuery query;
    private readonly CacheEntry<T> entry;
    private readonly Action updateSize;
    private readonly bool changesOnlyByWrites;
    private readonly TimeSpan maxAge;

    // The value that this request has stored, which is right in its snapshot and so needs no check.
    private CachedValue<T>? ownValue;
    private bool isBuilding;

    public CacheLookup(
        RequestCache request, CachedQuery query, CacheEntry<T> entry, CachedValue<T>? candidate, TimeSpan maxAge, Action updateSize)
    {
        this.request = request;
        this.query = query;
        this.entry = entry;
        this.updateSize = updateSize;
        Candidate = candidate;

        // Custom SQL may read the clock.
        var facts = query.Basis.Facts;
        changesOnlyByWrites = !facts.HasCustomSql && facts.Tables.All(request.Environment.ChangesOnlyByWrites);
        ChangedRows = changesOnlyByWrites ? ChangedRows.For(request.Grid, facts, request.Environment) : null;

        // An application may tell its tenants apart by a setting of the session, which no key holds.
        this.maxAge = request.Grid.Table.Query is null || changesOnlyByWrites ? maxAge : TimeSpan.Zero;
    }

    public CachedValue<T>? Candidate { get; private set; }

    /// <summary>The SQL over the query's changed rows, or null unless all of its tables are tracked.</summary>
    public ChangedRows? ChangedRows { get; }

    /// <summary>A range of the sort order for which the check should also count the changes.</summary>
    public RankProbe? Probe { get; set; }

    /// <summary>The changes since the candidate, or null where they have not been read.</summary>
    public ChangeSummary? Changes { get; private set; }

    public bool IsChecked { get; private set; }

    /// <summary>Whether the check can say how to correct the candidate.</summary>
    public bool MayBeCorrectable => ChangedRows is { CanCorrect: true } && Candidate?.State.Logs is not null;

    /// <summary>Whether a later request could use a value that this one stores. The session must have its snapshot.</summary>
    public bool IsWorthBuilding => maxAge > TimeSpan.Zero || SnapshotState is { Version: not null } or { Logs: not null };

    public Validity Validity
    {
        get
        {
            if (Candidate?.State is not { } cachedState)
            {
                return Validity.None;
            }

            var hasAllChanges = Changes is { IsComplete: true };
            var isSameVersion = cachedState.Version is not null && cachedState.Version == Version;
            if (ReferenceEquals(Candidate, ownValue) || isSameVersion || (hasAllChanges && Changes!.Matches == 0))
            {
                return Validity.Current;
            }

            if (hasAllChanges && MayBeCorrectable)
            {
                return Validity.Correctable;
            }

            return (request.Began - cachedState.Time).Duration() < maxAge ? Validity.Stale : Validity.None;
        }
    }

    /// <summary>When a stale candidate was right, or null for any other.</summary>
    public DateTimeOffset? StaleAsOf => Validity is Validity.Stale ? Candidate!.State.Time : null;

    CacheEntry ICacheCheck.Entry => entry;

    IReadOnlyList<ChangeLog> ICacheCheck.Logs => ChangedRows?.Logs ?? [];

    private string? Version => changesOnlyByWrites ? request.Session.DataVersion : null;

    private DataState SnapshotState => new(request.Began, Version, ChangedRows is null ? null : request.StatesOf(ChangedRows.Logs));

    /// <summary>Takes the candidate, which must be valid, and notes the reuse.</summary>
    public T Use()
    {
        var cached = Candidate!;
        if (!ReferenceEquals(cached, ownValue))
        {
            request.Session.Context.Trace.NoteReuse(query.Name, isExact: Validity is not Validity.Stale);
            Renew();
        }

        return cached.Value;
    }

    /// <summary>Stores a current candidate again with the present state, so that later requests have fewer changes to read.</summary>
    public void Renew()
    {
        if (Validity is Validity.Current && !ReferenceEquals(Candidate, ownValue))
        {
            Store(Candidate!.Value, Candidate.Bytes);
        }
    }

    /// <summary>Starts from an empty value. It replaces no cached one, which a request with <c>staleSeconds</c> may still use.</summary>
    public void StartFrom(T empty)
    {
        ownValue = new(empty, SnapshotState, 0);
        entry.Replace(null, ownValue);
        Candidate = ownValue;
        Changes = null;
    }

    /// <summary>Gives up on correcting the candidate, which is then valid only if <c>staleSeconds</c> allows its age.</summary>
    public void ForgetChanges() => Changes = null;

    /// <summary>Stores a value that is right in the session's snapshot.</summary>
    public void Store(T value, long bytes = 0) => ownValue = Offer(new(value, SnapshotState, bytes));

    /// <summary>Stores a value that was worked out from another. If that one was stale, this one is only as recent.</summary>
    public void Store(T value, long bytes, DateTimeOffset? staleAsOf)
    {
        if (staleAsOf is { } time)
        {
            Offer(new(value, new(time), bytes));
        }
        else
        {
            Store(value, bytes);
        }
    }

    /// <summary>
    /// Waits for any request that is computing the value, takes over its result, and then lets this one add what is missing.
    /// </summary>
    public async Task BuildAsync(Func<Task> build)
    {
        await entry.Building.WaitAsync(request.Session.Cancellation);
        try
        {
            await TakeLatestAsync();
            isBuilding = true;
            await build();
        }
        finally
        {
            isBuilding = false;
            entry.Building.Release();
        }
    }

    /// <summary>Does optional work on the value, unless another request is working on it or has replaced it.</summary>
    public async Task TryBuildAsync(Func<Task> build)
    {
        if (ReferenceEquals(entry.Latest, Candidate) && entry.Building.Wait(0))
        {
            try
            {
                await build();
            }
            finally
            {
                entry.Building.Release();
            }
        }
    }

    /// <summary>A WITH clause for the log's entries since the candidate, for SQL that applies them to it.</summary>
    public string WithChanges(SqlParameters parameters) =>
        ChangedRows!.With(ChangedRows.Logs[0], Candidate!.State.Logs![0].Position, parameters);

    IEnumerable<Statement> ICacheCheck.Statements() => ChangedRows!.Logs.Zip(
        Candidate?.State.Logs ?? [],
        (log, cachedState) => ChangeSummary.Query(ChangedRows, log, cachedState.Position, query.Basis, query.Filter, Probe));

    async Task ICacheCheck.ReadAsync(NpgsqlDataReader reader)
    {
        IsChecked = true;
        if (Candidate?.State.Logs is not { } earlierLogs)
        {
            return;
        }

        ChangeSummary? total = null;
        foreach (var _ in earlierLogs)
        {
            var summary = await ChangeSummary.ReadAsync(reader, request.Session.Cancellation);
            total = total?.Plus(summary) ?? summary;
            await reader.NextResultAsync(request.Session.Cancellation);
        }

        var isContinuous = SnapshotState.Logs is { } present && earlierLogs.Zip(present).All(pair => pair.First.LeadsTo(pair.Second));
        Changes = isContinuous ? total : null;
    }

    private CachedValue<T> Offer(CachedValue<T> value)
    {
        if (isBuilding)
        {
            entry.Store(value);
        }
        else
        {
            entry.Replace(Candidate, value);
        }

        updateSize();
        Changes = null;
        return Candidate = value;
    }

    /// <summary>Makes the latest stored value the candidate, unless it is not valid in this snapshot.</summary>
    private async Task TakeLatestAsync()
    {
        if (entry.Latest is not { } latest || ReferenceEquals(latest, Candidate))
        {
            return;
        }

        var earlier = Candidate;
        var earlierChanges = Changes;
        Candidate = latest;
        Changes = null;
        Probe = null;
        IsChecked = false;
        await request.CheckAsync(this);
        if (Validity is Validity.None)
        {
            Candidate = earlier;
            Changes = earlierChanges;
        }
    }
}
