namespace GridApi.Core.Grids.Aggregates;

internal sealed class Average() : NumericAggregate("avg")
{
    // PostgreSQL's avg of large numbers has no decimal places. A quotient has as many as its dividend, so the sum is given 16.
    protected override string Compute(IAggregation sql)
    {
        var total = Total(sql);
        var count = sql.Mergeable("count", sql.Cell, merge: "sum");
        return IsInterval(sql.Type) ? $"{total} / {count}::float8" : $"trim_scale({total} * 1.0000000000000000 / {count})";
    }
}
