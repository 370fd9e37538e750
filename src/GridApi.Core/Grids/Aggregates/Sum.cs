namespace GridApi.Core.Grids.Aggregates;

/// <summary><c>sum</c>. The sum of no numbers is null, or 0 for a client that starts at zero, as MUI does.</summary>
internal sealed class Sum(bool startsAtZero = false) : NumericAggregate("sum")
{
    protected override string Compute(IAggregation sql) =>
        startsAtZero ? $"coalesce({Total(sql)}, {(IsInterval(sql.Type) ? "interval '0'" : "0")})" : Total(sql);
}
