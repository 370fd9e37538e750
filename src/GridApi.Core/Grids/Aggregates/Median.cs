namespace GridApi.Core.Grids.Aggregates;

/// <summary>
/// <c>median</c>: the mean of the two middle values, in decimals. PostgreSQL's <c>percentile_cont</c> would round to a float.
/// </summary>
internal sealed class Median() : NumericAggregate("median")
{
    public override bool IsDecomposable => false;

    protected override string Compute(IAggregation sql)
    {
        string Middle(string direction) =>
            Exact(sql, sql.OverAllRows($"percentile_disc(0.5) WITHIN GROUP (ORDER BY {sql.Cell} {direction})"));

        return IsInterval(sql.Type)
            ? $"({Middle("ASC")} + {Middle("DESC")}) / 2"
            : $"trim_scale(({Middle("ASC")}::numeric + {Middle("DESC")}) * 0.5)";
    }
}
