using GridApi.Core.Filters;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Queries;
using GridApi.Core.Values;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Windows;

/// <summary>
/// Decides where a window may skip planning. That is only where its rows are one range of one index, already in order:
/// such a plan reads no row that it does not return, so no rare value can make it slow.
/// </summary>
internal static class GenericPlans
{
    private static readonly TimeSpan CheckTtl = TimeSpan.FromSeconds(30);

    public static async ValueTask<bool> CanUseAsync(
        Session session, BoundQuery query, OrderedRows rows, Statement window, DateTimeOffset now)
    {
        // Citus needs the values to pick shards.
        if (window.Facts.MayReadShards || session.Hot?.Find(window.Sql) is not { } hot)
        {
            return false;
        }

        if (now >= hot.CheckAgainAt)
        {
            hot.CheckAgainAt = now + CheckTtl;
            hot.HasGoodGenericPlan = false;

            // The conditions of an application's query are not known here, so nothing proves that an index bounds them.
            hot.HasGoodGenericPlan = !window.Facts.HasAppConditions
                && HasOwnIndex(query, rows)
                && (await QueryPlan.GenericAsync(window, session)).IsOneIndexRange;
        }

        return hot.HasGoodGenericPlan;
    }

    // A plan does not show whether a condition bounds the scan of its index or is only tested during it, but the catalog does.
    private static bool HasOwnIndex(BoundQuery query, OrderedRows rows)
    {
        var order = rows.Terms.Select(term => term.Column).ToList();
        var equal = new HashSet<string>();
        var filter = Condition.All(query.Grid.Policy?.Condition ?? Condition.True, query.Filter);
        foreach (var test in filter.Conjuncts())
        {
            switch (test)
            {
                case Comparison { Op: Op.Eq, Value: Literal, Operand: FieldOperand { Field.Column: { } column } }:
                    equal.Add(column);
                    break;
                case ListPredicate { Values.Count: 1, Operand: FieldOperand { Field.Column: { } column } }:
                    equal.Add(column);
                    break;
                case Comparison { Value: Literal, Operand: FieldOperand { Field.Column: { } column } } when column == order[0]:
                case Constant:
                    break;
                default:
                    return false;
            }
        }

        var rest = order.Where(column => column is null || !equal.Contains(column)).ToList();
        return query.Grid.Table.Indexes.Any(index =>
            equal.SetEquals(index.Columns.Take(equal.Count)) && index.Columns.Skip(equal.Count).Take(rest.Count).SequenceEqual(rest));
    }
}
