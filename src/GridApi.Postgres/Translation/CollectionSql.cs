using GridApi.Core.Filters;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Values;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Translation;

/// <summary>Writes the predicates on arrays and ranges as SQL.</summary>
internal static class CollectionSql
{
    public static string Holds(ArrayPredicate predicate, SqlScope scope)
    {
        var element = predicate.Operand.Type.Element!;
        var cast = element.IsDomain ? $"::{SqlNames.Of(element)}[]" : "";
        return $"{scope.Of(predicate.Operand)}{cast} {(predicate.NeedsAll ? "@>" : "&&")} {scope.ListOf(predicate.Values, element)}";
    }

    // In a select list unnest keeps a composite element whole.
    public static string HasElement(ElementPredicate predicate, SqlScope scope) =>
        $"EXISTS (SELECT FROM (SELECT unnest({scope.Of(predicate.Operand)}) AS value) AS e " +
        $"WHERE {ConditionTranslator.Translate(predicate.Predicate, scope)})";

    public static string Range(RangePredicate predicate, SqlScope scope)
    {
        var type = predicate.Operand.Type;
        var cell = scope.Of(predicate.Operand);
        string Bound(Value bound) => bound is FieldValue other
            ? $"{scope.Of(other.Operand)}::{SqlNames.Of(type.Element!)}"
            : scope.Of((Literal)bound with { Type = type.Element! });

        if (predicate.Op is Op.Contains)
        {
            return $"{cell} @> {Bound(predicate.Low)}";
        }

        // A range's constructor rejects bounds in the wrong order. They match nothing, as with between.
        var low = Bound(predicate.Low);
        var high = Bound(predicate.High);
        var span = $"{SqlNames.Of(type.Range ?? type)}({low}, {high}, '{(predicate.IncludesHigh ? "[]" : "[)")}')";
        return $"{cell} {(predicate.Op is Op.Overlaps ? "&&" : "<@")} CASE WHEN {low} <= {high} THEN {span} END";
    }
}
