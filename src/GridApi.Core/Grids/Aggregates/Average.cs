namespace GridApi.Core.Grids.Aggregates;

internal sealed class Average() : NumericAggregate("avg")
{
    // A quotient has as many decimal places as its dividend, and PostgreSQL's own avg of large numbers has none.
    protected override string Compute(IAggregation sql)
    {
        var total = Total(sql);
        var count = sql.Part("count", sql.Cell, merge: "sum");
        return IsInterval(sql.Type) ? $"{total} / {count}::float8" : $"trim_scale({total} * 1.0000000000000000 / {count})";
    }
}
