using GridApi.Core.Access;
using GridApi.Core.Schema;

namespace GridApi.Postgres.Events;

/// <summary>A tracked table's log, and the columns of it that events need.</summary>
internal sealed record LoggedTable(ChangeLog Log, IReadOnlyList<string> Columns)
{
    public (string Schema, string Name) FullName => (Log.Schema, Log.Table);

    /// <summary>Equal for two of these that read the same cells of the same log.</summary>
    public string Identity { get; } = string.Join('\0', [Log.Name, Log.Definition, .. Columns]);

    public static LoggedTable Of(Table tracked, ServedGrids served)
    {
        var log = tracked.Log!;
        var wanted = NotificationColumns.Of(tracked, served).Select(column => column.Name);
        return new(log, [.. wanted.Where(name => log.PositionOf(name) is not null)]);
    }
}
