using System.Text.Json;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Execution;

/// <summary>What the planner would do for a statement. The statement is not run.</summary>
internal sealed record QueryPlan(JsonElement Root)
{
    private static readonly Statement ForceIndexes = Statement.Setup(
        "SELECT set_config('enable_seqscan', 'off', true), set_config('enable_sort', 'off', true), " +
        "set_config('enable_incremental_sort', 'off', true)");

    public double Cost => CostOf(Root);

    public long Rows => (long)Math.Min(RowsOf(Root), 1L << 53);

    public bool Sorts => NodeTypes.Any(type => type is "Sort" or "Incremental Sort");

    public bool SearchesIndex => Nodes(Root).Any(node => node.TryGetProperty("Index Cond", out _));

    public bool DiscardsRows => Nodes(Root).Any(node => node.TryGetProperty("Filter", out _));

    public bool IsOneIndexRange => !DiscardsRows && NodeTypes.ToList() is ["Limit", "Index Scan" or "Index Only Scan"];

    /// <summary>
    /// The inner plan that finds the rows, if this plan only runs <paramref name="count"/> subqueries for each row. Otherwise null.
    /// </summary>
    public QueryPlan? WithoutSubqueries(int count)
    {
        var children = Items(Root, "Plans").ToLookup(child => child.GetProperty("Parent Relationship").GetString() is "SubPlan");
        var onlyAddsSubqueries = NodeTypes.First() is "Subquery Scan" && !Root.TryGetProperty("Filter", out _);
        return onlyAddsSubqueries && children[true].Count() == count ? new(children[false].First()) : null;
    }

    private IEnumerable<string?> NodeTypes => Nodes(Root).Select(node => node.GetProperty("Node Type").GetString());

    /// <summary>The plan that the statement has when it is prepared and its values are not looked at.</summary>
    public static async Task<QueryPlan> GenericAsync(Statement statement, Session session)
    {
        var name = $"probe_{Guid.NewGuid():N}";
        var nulls = string.Join(", ", statement.Parameters.Select(_ => "NULL"));
        session.AllowsGenericPlan = true;
        await using var reader = await session.QueryAsync(
            Statement.Command($"PREPARE {name} AS {statement.Sql}"),
            Statement.Command($"EXECUTE {name}({nulls})").Explained(),
            Statement.Command($"DEALLOCATE {name}"));
        await reader.ReadAsync(session.Cancellation);
        return Parse(reader.GetString(0));
    }

    public static async Task<QueryPlan> OfAsync(Statement statement, Session session) =>
        Parse(await session.ScalarAsync<string>(statement.Explained()));

    /// <summary>The plan when an index is used wherever one can be, which shows what the table's indexes are able to serve.</summary>
    public static async Task<QueryPlan> ForcingIndexesAsync(Statement statement, Session session)
    {
        await using var reader = await session.QueryAsync(ForceIndexes, statement.Explained());
        await reader.NextResultAsync(session.Cancellation);
        await reader.ReadAsync(session.Cancellation);
        return Parse(reader.GetString(0));
    }

    // Citus reports a fixed number of rows and no cost for its own scan, so the real figures must be read from its tasks.
    private static double CostOf(JsonElement plan) => DistributedQueries(plan).ToList() is [_, ..] queries
        ? queries.Sum(query => SumOverTasks(query, CostOf) + Subplans(query).Sum(CostOf))
        : plan.GetProperty("Total Cost").GetDouble();

    private static double RowsOf(JsonElement plan) => DistributedQueries(plan).ToList() is [var query]
        ? SumOverTasks(query, RowsOf)
        : plan.GetProperty("Plan Rows").GetDouble();

    private static IEnumerable<JsonElement> DistributedQueries(JsonElement plan) => Nodes(plan)
        .Where(node => node.TryGetProperty("Distributed Query", out _))
        .Select(node => node.GetProperty("Distributed Query"));

    private static IEnumerable<JsonElement> Subplans(JsonElement query) =>
        Items(query, "Subplans").SelectMany(subplan => Items(subplan, "PlannedStmt")).Select(statement => statement.GetProperty("Plan"));

    /// <summary>Where only some tasks are shown, the others are taken to be like them.</summary>
    private static double SumOverTasks(JsonElement query, Func<JsonElement, double> figure)
    {
        var job = query.GetProperty("Job");
        var shown = Items(job, "Tasks").SelectMany(task => Items(task, "Remote Plan"))
            .Where(remote => remote.ValueKind is JsonValueKind.Array)
            .Select(remote => figure(remote[0].GetProperty("Plan")));
        return shown.DefaultIfEmpty().Average() * job.GetProperty("Task Count").GetDouble();
    }

    private static JsonElement[] Items(JsonElement node, string name) =>
        node.TryGetProperty(name, out var list) ? [.. list.EnumerateArray()] : [];

    private static QueryPlan Parse(string json) => new(JsonElement.Parse(json, new() { MaxDepth = 1000 })[0].GetProperty("Plan"));

    private static IEnumerable<JsonElement> Nodes(JsonElement node) =>
        node.TryGetProperty("Plans", out var children) ? children.EnumerateArray().SelectMany(Nodes).Prepend(node) : [node];
}
