using GridApi.Core.Input;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Events;

/// <summary>
/// Runs one stream's queries about notifications. Streams with the same database identity share the result of an equal query.
/// </summary>
internal sealed class NotificationQueries(NotificationQueryRunner runner, SqlEnvironment environment, QueryContext context)
{
    public SqlEnvironment Environment => environment;

    /// <summary>Runs a query about the rows. Each result row is JSON: its only cell, or else an array of its cells.</summary>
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
        return delivery.QueryResults.GetOrAdd(key, _ => new(() => runner.RunAsync(query, limits, context.Identity))).Value;
    }
}
