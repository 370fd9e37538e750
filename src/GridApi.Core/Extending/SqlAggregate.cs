using System.Text.RegularExpressions;
using GridApi.Core.Grids.Aggregates;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Schema;

namespace GridApi.Core.Extending;

/// <summary>
/// An aggregate that the application defines in SQL. A pivot puts a FILTER clause after each call of an SQL aggregate, so the calls are
/// found by regular expression: every call of a built-in aggregate, or else the whole SQL as one call.
/// </summary>
internal sealed partial class SqlAggregate : Aggregate
{
    private const string Quoted = "'[^']*'";
    private const string Brackets = @"\((?>'[^']*'|[^()']+|(?<open>\()|(?<-open>\)))*(?(open)(?!))\)";
    private const string Arguments = $@"\s*{Brackets}(\s*within\s+group\s*{Brackets})?";

    private const string BuiltIn = "any_value|array_agg|avg|bit_(and|or|xor)|bool_(and|or)|corr|count|covar_(pop|samp)|every"
        + @"|jsonb?(_object)?_agg|max|min|mode|percentile_(cont|disc)|range(_intersect)?_agg|regr_\w+|(stddev|var)_(pop|samp)|stddev"
        + "|string_agg|sum|variance|xmlagg";

    private readonly string template;
    private readonly Regex calls;
    private readonly DataType result;
    private readonly FieldTypes types;

    public SqlAggregate(string name, string sql, DataType result, FieldTypes types)
        : base(name, $"the types {types}")
    {
        template = sql;
        this.result = result;
        this.types = types;
        calls = BuiltInCalls().Matches(sql).Any(match => match.Groups["call"].Success) ? BuiltInCalls() : OneCall();

        // With each call replaced by 0, only the SQL around the calls is left to check.
        var outsideCalls = ReplaceCalls(_ => "0");
        if (!sql.Contains(SqlOperator.Column, StringComparison.Ordinal)
            || outsideCalls.Contains(SqlOperator.Column, StringComparison.Ordinal))
        {
            throw new ArgumentException(
                $"The SQL of '{name}' needs {SqlOperator.Column}, and only inside calls of aggregates, as in "
                + $"round(avg({SqlOperator.Column}), 2). One that is not built into PostgreSQL must be the whole SQL.");
        }

        if (FilterOrOverClause().IsMatch(outsideCalls))
        {
            throw new ArgumentException($"The SQL of '{name}' cannot have FILTER or OVER. Put a CASE inside the call instead.");
        }
    }

    public override bool IsDecomposable => false;

    public override Operand? InputOf(Operand field) => types.Include(field.Type) ? field : null;

    public override DataType ResultOf(DataType input) => result;

    public override string ToSql(IAggregation sql) => ToSql(sql.Cell, sql.OverAllRows);

    /// <summary>
    /// The SQL for a cell. <paramref name="rewriteCall"/> rewrites each call of an SQL aggregate, for example to add FILTER.
    /// </summary>
    public string ToSql(string cell, Func<string, string> rewriteCall) =>
        $"({ReplaceCalls(call => rewriteCall(call.Replace(SqlOperator.Column, cell, StringComparison.Ordinal)))})::{result.Name}";

    private string ReplaceCalls(Func<string, string> format) =>
        calls.Replace(template, match => match.Groups["call"].Success ? format(match.Value) : match.Value);

    [GeneratedRegex($"""{Quoted}|(?<![\w."])(?<call>(pg_catalog\.)?({BuiltIn}){Arguments})""", RegexOptions.IgnoreCase)]
    private static partial Regex BuiltInCalls();

    [GeneratedRegex($"""^\s*(?<call>[\w."]+{Arguments})\s*\z""", RegexOptions.IgnoreCase)]
    private static partial Regex OneCall();

    [GeneratedRegex(@"\b0\s*(filter|over)\b", RegexOptions.IgnoreCase)]
    private static partial Regex FilterOrOverClause();
}
