using GridApi.Core.Input;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Events;

/// <summary>One stream's queries about notifications. A query that streams of one database identity share runs only once.</summary>
internal sealed class NotificationQueries(NotificationQueryRunner runner, SqlEnvironment environment, QueryContext context)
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
        var values = query.Statement.Parameters.Select(parameter => parameter.Text);
        var key = string.Join('\0', [context.CacheScope, query.Statement.Sql, .. values]);
        return delivery.Answers.GetOrAdd(key, _ => new(() => runner.RunAsync(query, limits, context.Identity))).Value;
    }
}
