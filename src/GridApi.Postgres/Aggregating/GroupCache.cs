using GridApi.Core.Schema;
using GridApi.Postgres.Caching;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;
using Npgsql;

namespace GridApi.Postgres.Aggregating;

/// <summary>
/// Keeps a tracked table's groups exact from its change log. The cache holds each group's key and aggregates as text, and each request
/// merges the changes since into them. A request's statement then reads those groups in place of the table.
/// </summary>
internal sealed class GroupCache
{
    // The groups travel to PostgreSQL as parameters, twice in each request, so they must stay few.
    private const int MaxGroups = 1000;
    private const long MaxBytes = 512 * 1024;

    // How long a query that had too many groups is left uncached, since finding that out costs a scan.
    private static readonly TimeSpan TooManyTtl = TimeSpan.FromMinutes(10);

    private readonly RequestCache cache;
    private readonly GroupMergeSql merge;
    private readonly Statement basis;
    private readonly List<(string Name, DataType Type)> columns;

    public GroupCache(RequestCache cache, string name, GroupedQuery query, MergeableGroups groups)
    {
        this.cache = cache;
        merge = new(groups);
        columns = merge.Groups.Columns;
        basis = query.Subquery with { Sql = merge.Groups.Select(groups.From) };
        Lookup = cache.Open<CachedGroups>(new(name, basis, query.Filter), cache.MaxAge);
    }

    public CacheLookup<CachedGroups> Lookup { get; }

    /// <summary>Whether the log can correct these groups, and they were not found to be too many.</summary>
    public bool Applies => Lookup.ChangedRows is { CanCorrect: true }
        && !(Lookup.Candidate is { Value.Rows: null } overflow && cache.Began - overflow.State.Time < TooManyTtl);

    private Session Session => cache.Session;

    /// <summary>The groups in this snapshot, as a subquery in brackets, or null where they are too many to cache.</summary>
    public async Task<string?> TryGetSubqueryAsync(SqlParameters parameters)
    {
        if (await TryReuseAsync() is not { } groups)
        {
            if (!Lookup.IsWorthBuilding)
            {
                return null;
            }

            groups = await BuildAsync();
        }

        // The empty branch gives the cached values the types and collations of the table's own.
        var empty = $"SELECT * FROM ({basis.Sql}) AS none WHERE false";
        return groups.Rows is null ? null : $"(SELECT * FROM {parameters.AddTable(columns, groups.Rows)} AS cached UNION ALL {empty})";
    }

    /// <summary>The cached groups, if they are still valid or can be corrected. The check and the merge share one round trip.</summary>
    private async Task<CachedGroups?> TryReuseAsync()
    {
        if (Lookup.Candidate?.Value.Rows is not { } cached)
        {
            await cache.CheckAsync(Lookup);
            return null;
        }

        if (Lookup.MayBeCorrectable && (!Lookup.IsChecked || Lookup.Validity is Validity.Correctable))
        {
            using var values = NewReader("is_unsafe");
            await using var reader = await cache.QueryAsync([Lookup], MergeStatement(cached, values));
            if (Lookup.Validity is Validity.Correctable && await ReadAsync(reader, values) is { } merged)
            {
                Lookup.Use();
                Lookup.Store(merged, merged.Bytes);
            }
            else if (Lookup.Validity is Validity.Correctable)
            {
                Lookup.ForgetChanges();
            }
        }
        else
        {
            await cache.CheckAsync(Lookup);
        }

        return Lookup.Validity is Validity.Current or Validity.Stale ? Lookup.Use() : null;
    }

    private async Task<CachedGroups> BuildAsync()
    {
        var checkedCandidate = Lookup.Candidate;
        CachedGroups? groups = null;
        await Lookup.BuildAsync(async () =>
        {
            groups = ReferenceEquals(Lookup.Candidate, checkedCandidate) ? null : await TryReuseAsync();
            if (groups is null)
            {
                groups = await ScanAsync();
                Lookup.Store(groups, groups.Bytes);
            }
        });
        return groups!;
    }

    private async Task<CachedGroups> ScanAsync()
    {
        using var values = NewReader("false");
        var parameters = new SqlParameters(basis);
        var sql = $"SELECT {string.Join(", ", values.Selected)} FROM ({basis.Sql}) AS g LIMIT {parameters.Add(MaxGroups + 1)}";
        await using var reader = await Session.QueryAsync(new Statement(sql, parameters));
        return (await ReadAsync(reader, values))!;
    }

    private Statement MergeStatement(IReadOnlyList<IReadOnlyList<string?>> cached, RowPositionReader values)
    {
        var parameters = new SqlParameters(basis);
        var merged = merge.Select(parameters.AddTable(columns, cached), Lookup.ChangedRows!.Source(parameters));
        var sql = $"{Lookup.WithChanges(parameters)} SELECT {string.Join(", ", values.Selected)} FROM ({merged}) AS g";
        return new(sql, parameters) { Kind = StatementKind.Setup };
    }

    /// <summary>A reader of the groups' columns as text, after a first column that says whether a merge was unsafe.</summary>
    private RowPositionReader NewReader(string isUnsafe) => new(
        [.. columns.Select(column => new OrderTerm($"g.{column.Name}::{SqlNames.Of(column.Type)}", column.Type, true, false, false))],
        [isUnsafe]);

    /// <summary>Reads the groups. Returns null if the merge was unsafe, so that they must be computed again.</summary>
    private async Task<CachedGroups?> ReadAsync(NpgsqlDataReader reader, RowPositionReader values)
    {
        var rows = new List<IReadOnlyList<string?>>();
        long bytes = 0;
        while (await reader.ReadAsync(Session.Cancellation))
        {
            if (reader.GetBoolean(0))
            {
                return null;
            }

            var group = values.Read(reader);
            rows.Add(group.Values);
            bytes += group.Bytes;
            if (rows.Count > MaxGroups || bytes > MaxBytes)
            {
                return new(null, 0);
            }
        }

        return new(rows, bytes);
    }
}

/// <summary>Each group's key and aggregates as text. The rows are null where there were too many.</summary>
internal sealed record CachedGroups(IReadOnlyList<IReadOnlyList<string?>>? Rows, long Bytes);
