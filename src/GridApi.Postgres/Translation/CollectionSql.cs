using GridApi.Core.Filters;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Values;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Translation;

/// <summary>Tests of arrays and ranges.</summary>
internal static class CollectionSql
{
    public static string Holds(ArrayPredicate test, SqlScope scope)
    {
        var element = test.Operand.Type.Element!;
        var cast = element.IsDomain ? $"::{SqlNames.Of(element)}[]" : "";
        return $"{scope.Of(test.Operand)}{cast} {(test.NeedsAll ? "@>" : "&&")} {scope.ListOf(test.Values, element)}";
    }

    // In a select list unnest keeps a composite element whole.
    public static string HasElement(ElementPredicate test, SqlScope scope) =>
        $"EXISTS (SELECT FROM (SELECT unnest({scope.Of(test.Operand)}) AS value) AS e " +
        $"WHERE {ConditionTranslator.Translate(test.Predicate, scope)})";

    public static string Range(RangePredicate test, SqlScope scope)
    {
        var type = test.Operand.Type;
        var cell = scope.Of(test.Operand);
        string Bound(Value bound) => bound is FieldValue other
            ? $"{scope.Of(other.Operand)}::{SqlNames.Of(type.Element!)}"
            : scope.Of((Literal)bound with { Type = type.Element! });

        if (test.Op is Op.Contains)
        {
            return $"{cell} @> {Bound(test.Low)}";
        }

        // A range's constructor refuses bounds in the wrong order. They match nothing, as with between.
        var (low, high) = (Bound(test.Low), Bound(test.High));
        var span = $"{SqlNames.Of(type.Range ?? type)}({low}, {high}, '{(test.IncludesHigh ? "[]" : "[)")}')";
        return $"{cell} {(test.Op is Op.Overlaps ? "&&" : "<@")} CASE WHEN {low} <= {high} THEN {span} END";
    }
}
