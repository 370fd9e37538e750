namespace GridApi.Core.Schema;

/// <summary>The columns of a row that decide whether a caller sees it. A write that leaves them alone neither shows nor hides it.</summary>
/// <param name="Columns">By their names in the table.</param>
/// <param name="AreAll">Whether no other row has a say, so that a row that is gone can be judged by its values.</param>
internal sealed record VisibilityColumns(IReadOnlyList<string> Columns, bool AreAll);
