using System.Globalization;
using GridApi.Core.Errors;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Execution;

/// <summary>Rejects statements whose estimated cost is above a session's <see cref="Session.MaxCost"/>.</summary>
internal static class CostLimit
{
    /// <summary>Throws if a query costs too much. The error omits the cost, which would reveal rows that a policy hides.</summary>
    public static async Task RequireAsync(Session session, params Statement[] statements)
    {
        if (session.MaxCost is not { } max)
        {
            return;
        }

        var allowsGenericPlan = session.AllowsGenericPlan;
        foreach (var statement in statements.Where(statement => statement.Kind is StatementKind.Query))
        {
            session.AllowsGenericPlan = false;
            if ((await QueryPlan.OfAsync(statement, session)).Cost > max)
            {
                throw RequestException.Limit(InputPath.Root, string.Create(
                    CultureInfo.InvariantCulture,
                    $"PostgreSQL expects more work than the limit 'cost', {max}. Narrow the filter, or use fields that have an index."));
            }
        }

        session.AllowsGenericPlan = allowsGenericPlan;
    }

    /// <summary>
    /// Throws if reading all of a window's matching rows costs too much. A remote server may have to sort them all, and without remote
    /// estimates the window's own plan does not show that.
    /// </summary>
    public static async Task RequireRemoteSortAsync(Session session, Statement matching)
    {
        if (session.MaxCost is { } max
            && matching.Facts.Tables.Any(table => table.HidesRemoteCosts)
            && (await QueryPlan.OfAsync(matching with { Sql = "SELECT " + matching.Sql }, session)).Cost > max)
        {
            throw RequestException.Limit(InputPath.Root, string.Create(
                CultureInfo.InvariantCulture,
                $"A remote server may have to sort more rows than the limit 'cost', {max}, allows. Narrow the filter, or ask the "
                + $"server's operator to set use_remote_estimate on the foreign server, so that its indexes count."));
        }
    }
}
