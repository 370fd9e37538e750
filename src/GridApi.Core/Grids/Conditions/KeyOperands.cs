using GridApi.Core.Schema;
using GridApi.Core.Values;
using NodaTime;

namespace GridApi.Core.Grids.Conditions;

/// <summary>The bucket, such as the month, that a date or timestamp falls into in a time zone.</summary>
internal sealed record BucketOperand(Operand Source, Bucket Bucket, string Zone)
    : Operand(KeyType(Source, Bucket), Source.IsNullable || Bucket is Bucket.QuarterLabel or Bucket.UsText || IsPart(Bucket), null)
{
    public static readonly DataType Date = new(FieldType.Date, "date");

    public IsoDayOfWeek WeekStart { get; init; } = IsoDayOfWeek.Monday;

    /// <summary>A name for the bucket that distinguishes it from other buckets of the same field.</summary>
    public string Period => Bucket is Bucket.Week && WeekStart is not IsoDayOfWeek.Monday ? $"{Bucket} {WeekStart}" : $"{Bucket}";

    /// <summary>Whether each group is one continuous range of time, so that an index can find its rows.</summary>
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
    /// <summary>The operand itself if its type has an order, and otherwise its text, so that it can be sorted and grouped.</summary>
    public static Operand UnlessOrdered(Operand value) =>
        value.Type is { IsOrdered: true } or { Kind: FieldType.Json } ? value : new TextOperand(value);
}

/// <summary>The value, or null where a condition holds. It is for values that a reply could not tell from null.</summary>
internal sealed record NullIfOperand(Operand Value, Condition When)
    : Operand(Value.Type.Kind is FieldType.Json ? DataType.Jsonb : Value.Type, true, Value.Collation);

/// <summary>A date or timestamp is in the bucket that begins at <c>Start</c>.</summary>
internal sealed record BucketPredicate(BucketOperand Operand, Literal Start) : Condition;
