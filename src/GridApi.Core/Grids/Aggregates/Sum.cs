namespace GridApi.Core.Grids.Aggregates;

/// <summary>Of no numbers it is null, but 0 for MUI.</summary>
internal sealed class Sum(bool startsAtZero = false) : NumericAggregate("sum")
{
    protected override string Compute(IAggregation sql) =>
        startsAtZero ? $"coalesce({Total(sql)}, {(IsInterval(sql.Type) ? "interval '0'" : "0")})" : Total(sql);
}
