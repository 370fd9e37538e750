namespace GridApi.Postgres.Sql;

internal sealed record Statement(string Sql, IReadOnlyList<SqlParameter> Parameters)
{
    public Statement(string sql)
        : this(sql, [])
    {
    }

    public Statement Explained() => this with { Sql = "EXPLAIN (FORMAT JSON) " + Sql };
}
