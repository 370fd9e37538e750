using GridApi.Core.Schema;
using GridApi.Core.Values;
using NodaTime;

namespace GridApi.Core.Grids.Conditions;

/// <summary>The period of a date or a time, on the calendar of a zone.</summary>
internal sealed record BucketOperand(Operand Source, Bucket Bucket, string Zone)
    : Operand(KeyType(Source, Bucket), Source.IsNullable || Bucket is Bucket.QuarterLabel or Bucket.UsText || IsPart(Bucket), null)
{
    public static readonly DataType Date = new(FieldType.Date, "date");

    public IsoDayOfWeek WeekStart { get; init; } = IsoDayOfWeek.Monday;

    /// <summary>What tells its groups from those of another period of the same field.</summary>
    public string Period => Bucket is Bucket.Week && WeekStart is not IsoDayOfWeek.Monday ? $"{Bucket} {WeekStart}" : $"{Bucket}";

    /// <summary>Whether a group is one stretch of time, which a range of an index holds.</summary>
    public bool IsPeriod => Type.Kind is not FieldType.Text && !IsPart(Bucket);

    private static bool IsPart(Bucket bucket) => bucket >= Bucket.QuarterOfYear;

    private static DataType KeyType(Operand dateTime, Bucket bucket) => bucket switch
    {
        Bucket.YearLabel or Bucket.QuarterLabel or Bucket.UsText => DataType.Text,
        Bucket.Hour or Bucket.Second => new(dateTime.Type.Kind, dateTime.Type.Name),
        _ when IsPart(bucket) => new(FieldType.Timestamp, "timestamp"),
        _ => Date,
    };
}

/// <summary>A value's text, which stands in for a type that has no order.</summary>
internal sealed record TextOperand(Operand Value) : Operand(DataType.Text, Value.IsNullable, null)
{
    /// <summary>The operand in a form that can be sorted, and so told apart.</summary>
    public static Operand UnlessOrdered(Operand value) =>
        value.Type is { IsOrdered: true } or { Kind: FieldType.Json } ? value : new TextOperand(value);
}

/// <summary>The value, or null where a condition holds. It is for values that a reply could not tell from null.</summary>
internal sealed record NullIfOperand(Operand Value, Condition When)
    : Operand(Value.Type.Kind is FieldType.Json ? DataType.Jsonb : Value.Type, true, Value.Collation);

/// <summary>A date or a time is in the period that starts on that day, or for an hour at that time.</summary>
internal sealed record BucketPredicate(BucketOperand Operand, Literal Start) : Condition;
