namespace GridApi.Core.Grouping.Aggregates;

internal sealed class Average() : Arithmetic("avg")
{
    // A quotient has as many decimal places as its dividend, and PostgreSQL's own avg of large numbers has none.
    protected override string Compute(IAggregation sql) =>
        $"trim_scale({Total(sql)} * 1.0000000000000000 / {sql.Part("count", sql.Cell, merge: "sum")})";
}
