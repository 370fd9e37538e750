using GridApi.Core.Input;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Events;

/// <summary>One stream's queries about notifications. A query that several streams have in common runs only once.</summary>
internal sealed class NotificationQueries(NotificationQueryRunner runner, SqlEnvironment environment)
{
    public SqlEnvironment Environment => environment;

    /// <summary>Each row as JSON: its one cell, or else an array of them.</summary>
    public Task<List<string>> QueryAsync(
        Delivery delivery, IReadOnlyList<string?[]> rows, Limits limits, Func<NotificationSql, NotificationQuery> buildQuery)
    {
        if (rows.Count == 0)
        {
            return Task.FromResult<List<string>>([]);
        }

        var query = buildQuery(new(delivery.Notification, rows, environment));
        var key = string.Join('\0', query.Statement.Parameters.Select(parameter => parameter.Text).Prepend(query.Statement.Sql));
        return delivery.Answers.GetOrAdd(key, _ => new(() => runner.RunAsync(query, limits))).Value;
    }
}
