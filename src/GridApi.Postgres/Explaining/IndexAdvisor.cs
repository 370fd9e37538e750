using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Queries;
using GridApi.Core.Schema;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Explaining;

/// <summary>SQL that creates an index, and what that would speed up.</summary>
internal sealed record IndexAdvice(string Sql, string Reason);

/// <summary>
/// Picks the indexes that a slow query lacks. The planner's estimates say whether the sort, the filter or a relation is slow. Each slow
/// part gives candidate indexes, and a candidate is dropped if a probe's plan shows that an existing index already serves.
/// </summary>
internal sealed class IndexAdvisor(BoundQuery query, SqlEnvironment environment, Session session)
{
    private const int SmallTableRows = 10_000;
    private const int FewRowsToSort = 1000;
    private const int MaxIndexes = 10;

    // In the planner's units: a few milliseconds.
    private const double CheapCost = 200;

    // If a filter matches more than this share of the rows, a sequential scan is as fast as any index.
    private const double SelectiveShare = 0.25;

    private static readonly Statement TrigramSchema = new("""
        SELECT coalesce(min(opcnamespace::regnamespace::text || '.'), '') FROM pg_opclass
        WHERE opcname = 'gin_trgm_ops' AND NOT pg_opclass_is_visible(oid)
        """);

    public async Task<IReadOnlyList<IndexAdvice>> AdviseAsync(QueryPlan window, Statement matching)
    {
        var matches = await QueryPlan.OfAsync(matching with { Sql = "SELECT " + matching.Sql }, session);
        var trigramSchema = await session.ScalarAsync<string>(TrigramSchema);
        var candidates = new IndexCandidates(query.Grid, environment, trigramSchema);
        var wanted = new List<WantedIndex>();
        if (await RowsToIndexAsync(query.Grid.Table) is { } rows)
        {
            if (window is { Sorts: true, Cost: >= CheapCost } && matches.Rows >= FewRowsToSort)
            {
                wanted.AddRange(candidates.ForOrder(query.Filter, query.Order));
            }

            if (matches.Cost >= CheapCost && matches.Rows <= rows * SelectiveShare)
            {
                wanted.AddRange(candidates.ForFilter(query.Filter, query.Order));
            }
        }

        foreach (var relation in RelationsIn(query.Filter).Distinct())
        {
            if (matches.Cost >= CheapCost && await RowsToIndexAsync(relation.Target.Table) is not null)
            {
                wanted.AddRange(new IndexCandidates(relation.Target, environment, trigramSchema).ForRelation(relation));
            }
        }

        var advice = new List<IndexAdvice>();
        foreach (var index in wanted.DistinctBy(index => index.Advice.Sql).Take(MaxIndexes))
        {
            if (!await ExistsAsync(index))
            {
                advice.Add(index.Advice);
            }
        }

        return advice;
    }

    private static IEnumerable<Relation> RelationsIn(Condition condition) => condition switch
    {
        LogicalGroup joined => joined.Items.SelectMany(RelationsIn),
        Negation negation => RelationsIn(negation.Inner),
        Exists exists => RelationsIn(exists.Predicate).Prepend(exists.Relation),
        _ => [],
    };

    /// <summary>The table's estimated rows, or null if it is too small to need an index, or cannot have one.</summary>
    private async Task<double?> RowsToIndexAsync(Table table)
    {
        // The plan of Citus's coordinator sorts whatever the shards' indexes are, and a local index skips foreign partitions.
        if (table.Kind is TableKind.View || table.HasForeignRows || table.Distribution is not null)
        {
            return null;
        }

        var plan = await QueryPlan.OfAsync(new($"SELECT FROM {SqlNames.Of(table)}"), session);
        return plan.Rows >= SmallTableRows ? plan.Rows : null;
    }

    private async Task<bool> ExistsAsync(WantedIndex index)
    {
        foreach (var probe in index.Probes)
        {
            if (probe.IsServedBy(await QueryPlan.ForcingIndexesAsync(probe.Statement, session)))
            {
                return true;
            }
        }

        return false;
    }
}
