namespace GridApi.Core.Schema;

/// <summary>What the role may write to a table or view. It is read only for editable grids.</summary>
/// <param name="Columns">By name.</param>
/// <param name="CanDelete">Whether the role may lock and delete rows.</param>
/// <param name="Constraints">Those of the table, of its partitions, and of the tables under a view.</param>
internal sealed record TableWriting(
    IReadOnlyDictionary<string, ColumnWriting> Columns, bool CanDelete, IReadOnlyList<TableConstraint> Constraints);

/// <summary>How a column is written.</summary>
/// <param name="DeclaredType">Its type in SQL, with its domain or its modifier.</param>
/// <param name="CanInsert">Whether a new row may give it a value.</param>
/// <param name="CanUpdate">Whether its value may be changed.</param>
/// <param name="IsFilledIn">Whether a default or a trigger may give it a value where a new row has none.</param>
internal sealed record ColumnWriting(string DeclaredType, bool CanInsert, bool CanUpdate, bool IsFilledIn);

/// <summary>A check, a foreign key, or a unique or exclusion index, named as PostgreSQL's errors name it. A NOT NULL has no name.</summary>
internal sealed record TableConstraint(string Schema, string Table, string? Name, IReadOnlyList<string> Columns);
