using System.Text.Json;
using GridApi.Core.Schema;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Events;

/// <summary>
/// Collects one transaction's writes to a table and sends them with NOTIFY, which delivers them only if the transaction commits.
/// </summary>
internal sealed class NotificationSender(Table table, IReadOnlyList<Column> columns)
{
    /// <summary>Holds the id of the table whose writes GridApi reports by itself, so that the table's trigger does not.</summary>
    public const string OwnWriteSetting = "gridapi.reports";

    private readonly List<(string Action, string? Old, string? New)> writes = [];

    /// <summary>Whether notifications are sent. Even when they are not, the table's trigger leaves these writes unreported.</summary>
    public bool IsEnabled { get; init; } = true;

    /// <summary>The statement to run before a write, which tells the table's trigger that GridApi reports the write itself.</summary>
    public Statement SuppressTrigger() =>
        Statement.Setup($"SELECT set_config('{OwnWriteSetting}', $1::text::regclass::oid::text, true)") with
        {
            Parameters = [new(SqlNames.Of(table), "text", null)],
        };

    /// <summary>What to select of a row for <see cref="Add"/>.</summary>
    public string RowSql(string alias) => $"{NotificationColumns.RowSql(columns, alias)}::text";

    public void Add(string action, string? oldRow, string? newRow) => writes.Add((action, oldRow, newRow));

    /// <summary>One notification for each run of writes with the same action, which keeps their order.</summary>
    public Statement Send()
    {
        var payloads = new List<string>();
        for (var start = 0; IsEnabled && start < writes.Count;)
        {
            var action = writes[start].Action;
            var run = writes.Skip(start).TakeWhile(write => write.Action == action).ToList();
            var notification = new ChangeNotification(table.Schema, table.Name, action)
            {
                Columns = [.. columns.Select(column => column.Name)],
                Old = Rows(run.Select(write => write.Old)),
                New = Rows(run.Select(write => write.New)),
            };
            payloads.Add(notification.ToPayload());
            start += run.Count;
        }

        // NOTIFY drops a payload that repeats an earlier one. The last one gives a row's final state, so the earlier ones are dropped
        // here.
        var parameters = new SqlParameters();
        var list = parameters.AddList(Enumerable.Reverse(payloads).Distinct().Reverse(), "text");
        var unlessLogged = table.Log is { } log ? $" WHERE NOT {IsLogged(log, parameters)}" : "";
        return new($"SELECT pg_notify('{ChangeNotification.Channel}', payload) FROM unnest({list}) AS payload{unlessLogged}", parameters);
    }

    /// <summary>A tracked table's events come from its log. The database is asked, since the log may have just been removed.</summary>
    private string IsLogged(ChangeLog log, SqlParameters parameters) =>
        $"EXISTS (SELECT FROM pg_catalog.pg_trigger WHERE tgrelid = {parameters.Add(SqlNames.Of(table), "text")}::regclass "
        + $"AND tgname = {parameters.Add(log.Name, "name")} AND tgenabled = 'A')";

    private static string?[][] Rows(IEnumerable<string?> rows) =>
        [.. rows.OfType<string>().Select(row => JsonSerializer.Deserialize<string?[]>(row)!)];
}
