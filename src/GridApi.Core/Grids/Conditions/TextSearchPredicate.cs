using GridApi.Core.Schema;
using GridApi.Core.Values;

namespace GridApi.Core.Grids.Conditions;

/// <summary>A text or a <c>tsvector</c> matches a full-text query in the syntax of <c>websearch_to_tsquery</c>.</summary>
internal sealed record TextSearchPredicate(FieldOperand Operand, Literal Query) : Condition
{
    public TextSearch Search => Operand.Field.TextSearch!;
}

/// <summary>How well a cell matches a full-text query. It is higher for a better match, and null for a null cell.</summary>
internal sealed record RankOperand(TextSearchPredicate Match) : Operand(new(FieldType.Float, "float4"), Match.Operand.IsNullable, null);
