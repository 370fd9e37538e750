using GridApi.Core.Binding;
using GridApi.Core.Grouping;
using GridApi.Core.Schema;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Grouping;

/// <summary>Spells the keys that are not a field as it stands.</summary>
internal static class KeySql
{
    // More than any two zones' clocks differ by, since a date meets a timestamp in the connection's zone.
    private const int MarginDays = 2;

    public static string Of(NulledOperand operand, SqlScope scope) =>
        $"(CASE WHEN {ConditionTranslator.Translate(operand.When, scope)} THEN NULL ELSE {scope.Comparable(operand.Value)} END)";

    public static string Of(BucketOperand operand, SqlScope scope)
    {
        var moment = scope.Of(operand.Moment);
        var local = operand.Moment.Type.Kind is FieldType.Timestamptz
            ? $"({moment} AT TIME ZONE {scope.Parameters.Add(operand.Zone, "text")})"
            : moment;
        return operand.Bucket switch
        {
            Bucket.YearLabel => $"date_part('year', {local})::text",
            Bucket.QuarterLabel => $"('Q' || date_part('quarter', {local})::text)",
            Bucket.Day => $"{local}::date",
            var period => $"date_trunc('{period.ToString().ToLowerInvariant()}', {local}::timestamp)::date",
        };
    }

    /// <summary>
    /// A range a little wider than the period lets an index find the rows, and the group's own expression picks them. That part is
    /// spelled so that the planner expects it to keep most rows, as it does.
    /// </summary>
    public static string InBucket(BucketTest test, SqlScope scope)
    {
        var (moment, day) = (scope.Of(test.Operand.Moment), scope.Of(test.FirstDay));
        var days = test.Operand.Bucket switch { Bucket.Year => 366, Bucket.Quarter => 92, Bucket.Month => 31, Bucket.Week => 7, _ => 1 };
        var margin = test.Operand.Moment.Type.Kind is FieldType.Timestamptz ? MarginDays : 0;
        return $"({moment} >= {day} - {margin} AND {moment} <= {day} + {days + margin} " +
            $"AND nullif({Of(test.Operand, scope)} = {day}, false) IS NOT NULL)";
    }
}

/// <summary>A value that a subquery has already worked out.</summary>
internal sealed record ResultOperand(string Sql, DataType Result, bool MayBeNull = true, Collation? Under = null)
    : Operand(SqlScope.ComparedAs(Result), MayBeNull, Under);
