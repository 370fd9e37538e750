using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using GridApi.Tests.Harness;
using GridApi.Tests.Translation;
using Npgsql;

namespace GridApi.Tests.Sharding;

/// <summary>Reads plans and errors in the form that Citus 13 gives them.</summary>
public sealed class ShardPlanTests
{
    [Fact]
    public void Rows_and_cost_come_from_the_tasks()
    {
        var plan = new QueryPlan(Json.Parse("""
            { "Node Type": "Sort", "Total Cost": 3829, "Plan Rows": 100000, "Plans": [
              { "Node Type": "Custom Scan", "Total Cost": 0, "Plan Rows": 100000, "Distributed Query": {
                "Subplans": [{ "PlannedStmt": [{ "Plan": { "Total Cost": 7, "Plan Rows": 1 } }] }],
                "Job": { "Task Count": 2, "Tasks": [
                  { "Remote Plan": [[{ "Plan": { "Total Cost": 10, "Plan Rows": 30 } }]] },
                  { "Remote Plan": [[{ "Plan": { "Total Cost": 90, "Plan Rows": 500 } }]] }] } } }] }
            """));

        Assert.Equal((530, 107), (plan.Rows, plan.Cost));
    }

    [Theory]
    [InlineData("0A000", "DeferErrorIfUnsupportedSubqueryPushdown", true, true)]
    [InlineData("XX000", "AggregateFunctionOid", true, true)]
    [InlineData("XX000", "ReportResultError", true, false)]
    [InlineData("XX000", "AggregateFunctionOid", false, false)]
    public void Only_the_planners_own_error_is_a_refusal(string state, string routine, bool hasCitus, bool isRefusal)
    {
        var table = SampleGrid.Grid.Table with { MayReadShards = hasCitus };
        var statement = new Statement("") { Facts = StatementFacts.None.WithTable(table) };
        var error = new PostgresException("", "ERROR", "ERROR", state, routine: routine);

        Assert.Equal(isRefusal ? 400 : null, ShardErrors.Explain(error, statement, SampleGrid.Grid)?.Code.Status);
    }
}
