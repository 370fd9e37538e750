namespace GridApi.Core.Schema;

/// <summary>The table that <c>gridapi track</c> installs beside a tracked table, to record each change of its rows.</summary>
/// <param name="Schema">The schema of both tables.</param>
/// <param name="Name">The name of the log, which its trigger and its function share.</param>
/// <param name="Table">The name of the tracked table.</param>
/// <param name="Columns">The column at each position of an entry's cells. Null stands for one whose cell cannot be used.</param>
/// <param name="Definition">A digest of the trigger and of the table's columns, as they were when the catalog was read.</param>
internal sealed record ChangeLog(string Schema, string Name, string Table, IReadOnlyList<string?> Columns, string Definition)
{
    /// <summary>The column's position among an entry's cells, from 1 as in SQL, or null where the log does not hold it.</summary>
    public int? PositionOf(string column)
    {
        for (var index = 0; index < Columns.Count; index++)
        {
            if (Columns[index] == column)
            {
                return index + 1;
            }
        }

        return null;
    }
}
