using System.Globalization;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Execution;

/// <summary>Refuses statements that the planner prices above a session's <see cref="Session.MostCost"/>.</summary>
internal static class CostLimit
{
    /// <summary>The refusal does not give the price, which would tell of rows outside a policy.</summary>
    public static async Task RequireAsync(Session session, params Statement[] statements)
    {
        if (session.MostCost is not { } most)
        {
            return;
        }

        var allowsGenericPlan = session.AllowsGenericPlan;
        foreach (var statement in statements.Where(ReadsRows))
        {
            session.AllowsGenericPlan = false;
            if ((await Plan.OfAsync(statement, session)).Cost > most)
            {
                throw RequestException.Limit(Place.Root, string.Create(
                    CultureInfo.InvariantCulture,
                    $"PostgreSQL expects more work than the limit 'cost', {most}. Narrow the filter, or use fields that have an index."));
            }
        }

        session.AllowsGenericPlan = allowsGenericPlan;
    }

    private static bool ReadsRows(Statement statement) =>
        statement.Sql.AsSpan().TrimStart('(') is var sql
        && (sql.StartsWith("WITH") || (sql.StartsWith("SELECT") && !sql.StartsWith("SELECT set_config")));
}
