namespace GridApi.Core.Schema;

/// <summary>The part of a catalog that one database role may use. Tables are found by <see cref="Table.FullName"/>.</summary>
/// <param name="Role">The role, or null for the connection's own.</param>
/// <param name="Tables">The tables as the role sees them, each with the columns that it may select.</param>
internal sealed record RoleGrants(string? Role, IReadOnlyDictionary<(string Schema, string Name), Table> Tables)
{
    /// <summary>The computed fields that the role may evaluate.</summary>
    public IReadOnlySet<((string Schema, string Name) Table, string Sql)> Expressions { get; init; } =
        new HashSet<((string, string), string)>();

    /// <summary>What the role may write to the table of each editable grid.</summary>
    public IReadOnlyDictionary<(string Schema, string Name), TableWriteInfo> WriteInfo { get; init; } =
        new Dictionary<(string, string), TableWriteInfo>();

    /// <summary>The role's row-level security, for the tables where it can be evaluated on a row that is no longer stored.</summary>
    public IReadOnlyDictionary<(string Schema, string Name), SelectPolicy> Policies { get; init; } =
        new Dictionary<(string, string), SelectPolicy>();
}

/// <summary>
/// A table's row-level security policies as one predicate. Events use it to find out who could see a deleted row. Queries never use it.
/// </summary>
/// <param name="Sql">The predicate, over a row that is named as the table.</param>
/// <param name="Columns">The columns that it reads.</param>
internal sealed record SelectPolicy(string Sql, IReadOnlyList<string> Columns);

/// <summary>A table or view whose rows reach a role unfiltered, although row-level security is enabled.</summary>
/// <param name="Table">The table, or a view that reads it with its owner's rights.</param>
/// <param name="Role">The role that requests run as, or null for a view, which is the same for all roles.</param>
internal sealed record PolicyBypass((string Schema, string Name) Table, string? Role);
