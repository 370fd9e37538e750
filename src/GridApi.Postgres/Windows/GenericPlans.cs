using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Queries;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Windows;

/// <summary>
/// Decides where a window may skip planning. That is only where its rows are one range of one index, already in order:
/// such a plan reads no row that it does not return, so no rare value can make it slow. The window may have labels, as long as no
/// value of the request enters their look-ups.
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
            hot.HasGoodGenericPlan = HasOwnIndex(query, rows)
                && query.Labels.All(IsPlainLookup)
                && RowsOf(await QueryPlan.GenericAsync(window, session), query) is { IsOneIndexRange: true };
        }

        return hot.HasGoodGenericPlan;
    }

    private static QueryPlan? RowsOf(QueryPlan plan, BoundQuery query) =>
        query.Labels.Count == 0 ? plan : plan.WithoutSubqueries(query.Labels.Count);

    // A policy's values differ from caller to caller, and one caller's could make another's plan slow.
    private static bool IsPlainLookup(Field label) =>
        label.LabelOf?.Relation is { IsUnique: true, Target: { Policy: null, Table: { Kind: TableKind.Table, HasRowSecurity: false } } };

    // A plan does not show whether a condition bounds the scan of its index or is only tested during it, but the catalog does.
    private static bool HasOwnIndex(BoundQuery query, OrderedRows rows)
    {
        var appEqualities = rows.Environment.QuerySqlOf(query.Grid.Table) is { } appQuery ? appQuery.EqualityColumns : [];
        if (appEqualities is null)
        {
            return false;
        }

        var order = rows.Terms.Select(term => term.Column).ToList();
        var equal = new HashSet<string>(appEqualities);
        var filter = Condition.All(query.Grid.Policy?.Condition ?? Condition.True, query.Filter);
        foreach (var predicate in filter.Conjuncts())
        {
            switch (predicate)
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
