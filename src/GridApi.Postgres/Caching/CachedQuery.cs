using GridApi.Core.Schema;
using GridApi.Postgres.Sql;
using Npgsql;

namespace GridApi.Postgres.Caching;

/// <summary>The query that a cached value is the result of. <c>Basis</c> is the statement that the cache key is made from.</summary>
/// <param name="Name">What it is, as <c>Server-Timing</c> and <c>explain</c> say: "count", "positions", "groups" and so on.</param>
/// <param name="Basis">The SQL and values that decide it. Its facts name the tables and columns that it rests on.</param>
/// <param name="Filter">The predicate for the rows that it rests on, with the basis's parameters. Null for all rows.</param>
internal sealed record CachedQuery(string Name, Statement Basis, string? Filter)
{
    /// <summary>Whatever else the value depends on, such as the names under which it is written.</summary>
    public string Shape { get; init; } = "";
}

/// <summary>Whether a cached value may be used in a request's snapshot.</summary>
internal enum Validity
{
    None,

    /// <summary>It is exactly right.</summary>
    Current,

    /// <summary>It is exactly right once the logged changes are applied to it.</summary>
    Correctable,

    /// <summary>It may be wrong by now, but is recent enough for <c>staleSeconds</c>.</summary>
    Stale,
}

/// <summary>A lookup's part in the round trip that checks it against the change logs.</summary>
internal interface ICacheCheck
{
    CacheEntry Entry { get; }

    /// <summary>The logs whose state it needs. Empty unless all of its tables are tracked.</summary>
    IReadOnlyList<ChangeLog> Logs { get; }

    bool IsChecked { get; }

    IEnumerable<Statement> Statements();

    /// <summary>Reads the results of its statements, and leaves the reader at the next.</summary>
    Task ReadAsync(NpgsqlDataReader reader);
}
