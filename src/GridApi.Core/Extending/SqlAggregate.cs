using System.Text.RegularExpressions;
using GridApi.Core.Binding;
using GridApi.Core.Grouping.Aggregates;
using GridApi.Core.Schema;

namespace GridApi.Core.Extending;

/// <summary>An aggregate of the host's. It is a single call, since a pivot puts a FILTER after it.</summary>
internal sealed partial class SqlAggregate(string name, string call, DataType result, FieldTypes types)
    : Aggregate(name, $"the types {types}")
{
    private readonly string call = OneCall().IsMatch(call) && call.Contains(SqlOperator.Column, StringComparison.Ordinal)
        ? call
        : throw new ArgumentException($"The SQL of '{name}' must be one call of an aggregate, such as stddev_samp({SqlOperator.Column}).");

    public override bool IsMadeOfParts => false;

    public override Operand? InputOf(Operand field) => types.Include(field.Type) ? field : null;

    public override DataType ResultOf(DataType input) => result;

    public override string Spell(IAggregation sql) =>
        $"({sql.Whole(call.Replace(SqlOperator.Column, sql.Cell, StringComparison.Ordinal))})::{result.Name}";

    private const string Brackets = @"\((?>'[^']*'|[^()']+|(?<open>\()|(?<-open>\)))*(?(open)(?!))\)";

    [GeneratedRegex($"""^\s*[\w."]+\s*{Brackets}(\s*within\s+group\s*{Brackets})?\s*\z""", RegexOptions.IgnoreCase)]
    private static partial Regex OneCall();
}
