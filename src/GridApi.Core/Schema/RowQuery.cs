using System.Data.Common;

namespace GridApi.Core.Schema;

/// <summary>An application's query, which stands in for a table. Its SQL and its values may differ for each request.</summary>
internal abstract class RowQuery
{
    /// <summary>
    /// The table whose rows the query returns, each at most once and under their own column names. Null if there is no such table.
    /// </summary>
    public required Table? BaseTable { get; init; }

    /// <summary>The other tables that it reads.</summary>
    public required IReadOnlySet<(string Schema, string Name)> OtherTables { get; init; }

    /// <summary>The columns that identify a row in <see cref="BaseTable"/>, including hidden ones.</summary>
    public required IReadOnlyList<string> IdentityColumns { get; init; }

    /// <summary>The columns that are concurrency tokens, including hidden ones.</summary>
    public required IReadOnlyList<string> ConcurrencyTokens { get; init; }

    /// <summary>The columns of <see cref="BaseTable"/> that its conditions read, in the SQL of the first request.</summary>
    public required IReadOnlyList<string> FilteredColumns { get; init; }

    /// <summary>Whether it may leave out rows of its tables, by its own conditions or by a global query filter.</summary>
    public required bool MayOmitRows { get; init; }
}

/// <summary>Gives the SQL of an application's queries for one request.</summary>
internal interface IRowQueries
{
    RowQuerySql SqlOf(RowQuery query);
}

/// <summary>An application's query as SQL, with the parameter values of one request.</summary>
internal abstract class RowQuerySql
{
    /// <summary>Whether it gives the same rows until something is written.</summary>
    public abstract bool ChangesOnlyByWrites { get; }

    /// <summary>The tables that it reads. One that is read twice is listed twice.</summary>
    public abstract IReadOnlyList<Table> Tables { get; }

    /// <summary>The columns that decide whether it gives a row, or null where EF Core's SQL does not show them.</summary>
    public abstract VisibilityColumns? VisibilityColumns { get; }

    /// <summary>The columns that it sets equal to one value each, or null unless it does nothing else to choose one table's rows.</summary>
    public abstract IReadOnlyList<string>? EqualityColumns { get; }

    /// <summary>
    /// The query as a subquery in brackets. <c>placeholderFor</c> gives a parameter's placeholder, from the parameter and a text that
    /// identifies its value. <c>standIn</c> is a subquery to read in place of the query's only table.
    /// </summary>
    public abstract string ToSql(Func<DbParameter, string, string> placeholderFor, string? standIn);

    /// <summary>
    /// A predicate for whether the query would return a row. The row is given as a subquery with the
    /// <see cref="VisibilityColumns"/>, so this applies only where those alone decide.
    /// </summary>
    public abstract string PredicateSql(string row, Func<DbParameter, string, string> placeholderFor);
}
