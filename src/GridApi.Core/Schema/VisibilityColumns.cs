namespace GridApi.Core.Schema;

/// <summary>
/// The columns that decide whether a caller sees a row, so that a write to other columns neither shows nor hides it.
/// <c>DecideAlone</c> says that no related row has a part in that decision.
/// </summary>
/// <param name="Columns">Their names in the table.</param>
/// <param name="DecideAlone">Whether visibility depends on no other row, so that a deleted row can be checked by its values alone.</param>
internal sealed record VisibilityColumns(IReadOnlyList<string> Columns, bool DecideAlone);
