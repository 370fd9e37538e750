using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;
using NodaTime;

namespace GridApi.Postgres.Translation;

/// <summary>Writes SQL for the group keys that are derived from a field, such as the month of a date.</summary>
internal static class KeySql
{
    // More than any two zones' clocks differ by, since a date meets a timestamp in the connection's zone.
    private const int MarginDays = 2;

    public static string Of(NullIfOperand operand, SqlScope scope) =>
        $"(CASE WHEN {ConditionTranslator.Translate(operand.When, scope)} THEN NULL ELSE {scope.Comparable(operand.Value)} END)";

    public static string Of(BucketOperand operand, SqlScope scope)
    {
        var dateTime = scope.Of(operand.Source);
        if (operand.Bucket is Bucket.Second)
        {
            return $"date_trunc('second', {dateTime})";
        }

        if (operand.Bucket is Bucket.Hour)
        {
            // In a zone the key stays an instant, so that an hour which the clock repeats makes two groups.
            var zone = operand.Source.Type.Kind is FieldType.Timestamptz ? $", {scope.Parameters.Add(operand.Zone, "text")}" : "";
            return $"date_trunc('hour', {dateTime}{zone})";
        }

        // PostgreSQL's weeks start on Monday.
        var daysToMonday = (IsoDayOfWeek.Monday - operand.WeekStart + 7) % 7;
        var local = operand.Source.Type.Kind is FieldType.Timestamptz
            ? $"({dateTime} AT TIME ZONE {scope.Parameters.Add(operand.Zone, "text")})"
            : dateTime;
        string Part(string name, int first, string step) =>
            $"(timestamp '2000-01-01' + (floor(date_part('{name}', {local}::timestamp)) - {first}) * interval '{step}')";

        return operand.Bucket switch
        {
            Bucket.QuarterOfYear => Part("quarter", 1, "3 months"),
            Bucket.MonthOfYear => Part("month", 1, "1 month"),
            Bucket.DayOfMonth => Part("day", 1, "1 day"),
            Bucket.HourOfDay => Part("hour", 0, "1 hour"),
            Bucket.MinuteOfHour => Part("minute", 0, "1 minute"),
            Bucket.SecondOfMinute => Part("second", 0, "1 second"),
            Bucket.YearLabel => $"date_part('year', {local})::text",
            Bucket.QuarterLabel => $"('Q' || date_part('quarter', {local})::text)",
            Bucket.UsText when operand.Source.Type.Kind is FieldType.Date => $"to_char({local}::timestamp, 'FMMM/FMDD/FMYYYY')",
            Bucket.UsText => $"to_char({local}, 'FMMM/FMDD/FMYYYY, FMHH12:MI:SS AM')",
            Bucket.Day => $"{local}::date",
            Bucket.Week when daysToMonday > 0 =>
                $"(date_trunc('week', ({local}::date + {daysToMonday})::timestamp)::date - {daysToMonday})",
            var period => $"date_trunc('{period.ToString().ToLowerInvariant()}', {local}::timestamp)::date",
        };
    }

    /// <summary>
    /// SQL for whether a row is in one date bucket. A range a little wider than the period lets an index find the rows, and the group's
    /// own expression then picks the exact ones. That part uses NULLIF so that the planner expects it to keep most rows, as it does.
    /// </summary>
    public static string InBucket(BucketPredicate predicate, SqlScope scope)
    {
        var dateTime = scope.Of(predicate.Operand.Source);
        var start = scope.Of(predicate.Start);
        var days = predicate.Operand.Bucket switch
        {
            Bucket.Year => 366,
            Bucket.Quarter => 92,
            Bucket.Month => 31,
            Bucket.Week => 7,
            _ => 1,
        };
        var margin = predicate.Operand.Source.Type.Kind is FieldType.Timestamptz ? MarginDays : 0;
        var range = predicate.Operand.Bucket is Bucket.Hour
            ? $"{dateTime} >= {start} AND {dateTime} <= {start} + interval '1 hour'"
            : $"{dateTime} >= {start} - {margin} AND {dateTime} <= {start} + {days + margin}";
        return $"({range} AND nullif({Of(predicate.Operand, scope)} = {start}, false) IS NOT NULL)";
    }
}

/// <summary>A value that a subquery has already worked out.</summary>
internal sealed record ResultOperand(string Sql, DataType Result, bool MayBeNull = true, Collation? Under = null)
    : Operand(SqlScope.ComparedAs(Result), MayBeNull, Under);
