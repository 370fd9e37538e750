using System.Collections.Immutable;
using GridApi.Core.Schema;

namespace GridApi.Postgres.Sql;

/// <summary>
/// What is known about a statement besides its text. The translator records these facts as it writes the SQL, so that later code
/// never has to search that SQL.
/// </summary>
internal sealed record StatementFacts
{
    public static readonly StatementFacts None = new();

    /// <summary>The tables, views and application queries that the statement names. The first is that of the requested grid.</summary>
    public ImmutableArray<Table> Tables { get; init; } = [];

    /// <summary>How often the statement reads those tables. A join of a table to itself reads it twice.</summary>
    public int TableReads { get; init; }

    /// <summary>The columns of tracked tables that it filters, sorts or groups by. Those that it only selects are left out.</summary>
    public ImmutableArray<string> Columns { get; init; } = [];

    /// <summary>Whether a grid's row filter is part of the statement.</summary>
    public bool HasRowFilter { get; init; }

    /// <summary>The computed fields that the statement reads, each described in words that the caller may see.</summary>
    public ImmutableArray<string> ComputedFields { get; init; } = [];

    /// <summary>Whether it holds SQL that GridApi did not write: a computed field, or an application's operator or aggregate.</summary>
    public bool HasCustomSql { get; init; }

    /// <summary>Whether the request chose an application's operator or aggregate, which may raise any error.</summary>
    public bool MayRaiseAnything { get; init; }

    /// <summary>Whether the request compares two fields or aggregates one, which may overflow.</summary>
    public bool MayOverflow { get; init; }

    /// <summary>Whether an application's query has conditions of its own, such as EF Core's global query filters.</summary>
    public bool HasAppConditions => Tables.Any(table => table.Query is { MayOmitRows: true });

    /// <summary>Whether a policy hides rows. Plans and estimates then rest on statistics of rows that the caller may not see.</summary>
    public bool HasPolicy => HasRowFilter || HasAppConditions || Tables.Any(table => table.HasRowSecurity);

    /// <summary>Whether it may run on Citus's workers.</summary>
    public bool MayReadShards => Tables.Any(table => table.MayReadShards);

    public StatementFacts WithTable(Table table) => this with
    {
        Tables = Tables.Contains(table, ReferenceEqualityComparer.Instance) ? Tables : Tables.Add(table),
        TableReads = TableReads + 1,
    };

    public StatementFacts WithColumn(string name) => Columns.Contains(name) ? this : this with { Columns = Columns.Add(name) };

    public StatementFacts WithComputedField(string description) =>
        ComputedFields.Contains(description) ? this : this with { ComputedFields = ComputedFields.Add(description), HasCustomSql = true };
}
