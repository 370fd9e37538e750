using System.Collections.Concurrent;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Execution;

/// <summary>
/// Chooses the statements that are prepared on every connection. Npgsql's automatic preparation would also keep the largest
/// filters that anyone sends, a copy for each connection; here only a bounded number of short statements qualify.
/// </summary>
internal sealed class HotStatements
{
    private const int UsesBeforePreparing = 10;
    private const int MaxSqlLength = 4096;
    private const int MaxWatched = 1000;
    private const int MaxPrepared = 128;

    private readonly ConcurrentDictionary<string, int> uses = new();
    private readonly ConcurrentDictionary<string, HotStatement> prepared = new();
    private readonly ConcurrentDictionary<string, HotStatements> byRole = new();

    /// <summary>A suffix for the prepared SQL, for a pool that cannot be emptied of statements prepared for an earlier schema.</summary>
    public string Suffix { get; init; } = "";

    /// <summary>
    /// The statements of one database role. Row-level security gives each role its own plans, so roles that shared a statement would
    /// keep replanning it. Some PostgreSQL releases would even keep the wrong role's policies (CVE-2024-10976).
    /// </summary>
    public HotStatements For(string? role) => role is null
        ? this
        : byRole.GetOrAdd(role, static (_, suffix) => new() { Suffix = $"{suffix} /* {Guid.NewGuid():N} */" }, Suffix);

    /// <summary>The entry for a statement, or null until it is hot. This does not count as a use.</summary>
    public HotStatement? Find(string sql) => prepared.GetValueOrDefault(sql);

    /// <summary>Counts one use. Null while the statement is not to be prepared.</summary>
    public HotStatement? Use(Statement statement)
    {
        var sql = statement.Sql;
        if (sql.Length > MaxSqlLength || statement.Kind is not (StatementKind.Query or StatementKind.Setup))
        {
            return null;
        }

        if (prepared.TryGetValue(sql, out var hot) || prepared.Count >= MaxPrepared)
        {
            return hot;
        }

        if (uses.Count >= MaxWatched)
        {
            uses.Clear();
        }

        var useCount = uses.AddOrUpdate(sql, 1, (_, count) => count + 1);
        return useCount < UsesBeforePreparing ? null : prepared.GetOrAdd(sql, _ => new());
    }
}

/// <summary>What is known about the plan of a statement that is used often enough to be prepared.</summary>
internal sealed class HotStatement
{
    /// <summary>Whether one plan, made without the values, was found to suit all values.</summary>
    public bool HasGoodGenericPlan { get; set; }

    /// <summary>When that must be checked again, since new statistics may change the plan.</summary>
    public DateTimeOffset CheckAgainAt { get; set; }
}
