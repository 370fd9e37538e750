namespace GridApi.Core.Schema;

/// <summary>What the role may write to a table or view. It is read only for editable grids.</summary>
/// <param name="Columns">By name.</param>
/// <param name="CanDelete">Whether the role may delete rows.</param>
/// <param name="Constraints">Those of the table, of its partitions, and of the tables under a view.</param>
internal sealed record TableWriteInfo(
    IReadOnlyDictionary<string, ColumnWriteInfo> Columns, bool CanDelete, IReadOnlyList<TableConstraint> Constraints)
{
    /// <summary>Whether the role has the UPDATE privilege, which a row lock needs.</summary>
    public bool CanLock { get; init; }

    /// <summary>The actions that a BEFORE or INSTEAD OF trigger or an INSTEAD rule may alter, take over or decline.</summary>
    public IReadOnlyList<ChangeAction> Intercepted { get; init; } = [];

    /// <summary>The actions that have an INSTEAD rule, under which PostgreSQL may reject RETURNING.</summary>
    public IReadOnlyList<ChangeAction> Rewritten { get; init; } = [];

    /// <summary>The oids of the foreign tables among the table, its partitions and the tables under a view.</summary>
    public IReadOnlyList<uint> ForeignTables { get; init; } = [];

    /// <summary>The columns that decide a row's partition, at any level. Empty for a view.</summary>
    public IReadOnlyList<string> PartitionColumns { get; init; } = [];
}

/// <summary>How a column is written.</summary>
/// <param name="DeclaredType">Its type in SQL, with its domain or its modifier.</param>
/// <param name="CanInsert">Whether a new row may give it a value.</param>
/// <param name="CanUpdate">Whether its value may be changed.</param>
/// <param name="IsFilledIn">Whether a default or a trigger may give it a value where a new row has none.</param>
internal sealed record ColumnWriteInfo(string DeclaredType, bool CanInsert, bool CanUpdate, bool IsFilledIn)
{
    /// <summary>Whether it is NOT NULL and may be filled in, so that a null in a new row asks for its default.</summary>
    public bool DefaultsOnNull { get; init; }
}

/// <summary>A check, a foreign key, or a unique or exclusion index, named as PostgreSQL's errors name it. A NOT NULL has no name.</summary>
internal sealed record TableConstraint(string Schema, string Table, string? Name, IReadOnlyList<string> Columns);
