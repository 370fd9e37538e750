using System.Text.Json;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Execution;

/// <summary>What the planner would do for a statement. The statement is not run.</summary>
internal sealed record QueryPlan(JsonElement Root)
{
    private static readonly Statement ForceIndexes = Statement.Setup(
        "SELECT set_config('enable_seqscan', 'off', true), set_config('enable_sort', 'off', true), " +
        "set_config('enable_incremental_sort', 'off', true)");

    public double Cost => Root.GetProperty("Total Cost").GetDouble();

    public long Rows => (long)Math.Min(Root.GetProperty("Plan Rows").GetDouble(), 1L << 53);

    public bool Sorts => NodeTypes.Any(type => type is "Sort" or "Incremental Sort");

    public bool SearchesIndex => Nodes(Root).Any(node => node.TryGetProperty("Index Cond", out _));

    public bool DiscardsRows => Nodes(Root).Any(node => node.TryGetProperty("Filter", out _));

    public bool IsOneIndexRange => !DiscardsRows && NodeTypes.ToList() is ["Limit", "Index Scan" or "Index Only Scan"];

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

    private static QueryPlan Parse(string json) => new(JsonElement.Parse(json, new() { MaxDepth = 1000 })[0].GetProperty("Plan"));

    private static IEnumerable<JsonElement> Nodes(JsonElement node) =>
        node.TryGetProperty("Plans", out var children) ? children.EnumerateArray().SelectMany(Nodes).Prepend(node) : [node];
}
