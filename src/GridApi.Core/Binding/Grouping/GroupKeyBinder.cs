using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Schema;
using GridApi.Core.Values;

namespace GridApi.Core.Binding.Grouping;

/// <summary>Binds a group's key, and the condition for the rows of an opened group. Both use one operand, so they always agree.</summary>
internal sealed class GroupKeyBinder(GroupOptions options, BindingScope scope)
{
    public GroupKey Bind(GroupField item)
    {
        var field = scope.FindField(item.Field);
        RequestException Reject(string why) => RequestException.Invalid(item.Field.Path, $"The field {ErrorText.Quote(field.Name)} {why}");

        Operand cell = new FieldOperand(field);
        var operand = (field.Type.Kind, item.Bucket) switch
        {
            _ when !field.IsFilterable => throw Reject("is not filterable, so its groups could not be opened. Use another."),
            (FieldType.Array or FieldType.Geometry, _) => throw Reject("holds lists or shapes, which make no groups. Use another."),
            (FieldType.Date, Bucket.Hour) => throw Reject("is a date, which has no hours. Group it by 'day'."),
            (FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz, { } bucket) =>
                new BucketOperand(cell, bucket, scope.Zone.Id) { WeekStart = scope.WeekStart },
            (_, not null) => throw Reject("is no date or timestamp. Remove 'by'."),
            _ => TextOperand.UnlessOrdered(cell),
        };
        var looksNull = LooksNull(operand, item.Field.Path);
        operand = looksNull == Condition.False ? operand : new NullIfOperand(operand, looksNull);
        return new(item.Name ?? field.Name, field, operand, item.Descending) { FormatKey = item.FormatKey };
    }

    public Condition RowsOfGroup(GroupKey level, InputValue key)
    {
        var (operand, looksNull) = level.Operand is NullIfOperand nulled ? (nulled.Value, nulled.When) : (level.Operand, Condition.False);
        var period = operand is BucketOperand { IsPeriod: true } bucket ? bucket : null;
        if (key.IsNull || (options.TreatsNullAsEmpty && key.IsString && key.Json.ValueEquals("")))
        {
            return Condition.Any(new NullPredicate(period?.Source ?? operand), looksNull);
        }

        return ValueParser.Parse(key, operand.Type, scope.Zone) switch
        {
            Period { IsEmpty: true } => Condition.False,
            Literal start when period is not null => new BucketPredicate(period, start),
            var value => new Comparison(operand, Op.Eq, (value as Period)?.From ?? value),
        };
    }

    // The condition for the values that join the null group: a JSON null, and empty text if the client groups that with null.
    private Condition LooksNull(Operand operand, InputPath path)
    {
        Comparison Is(string text, DataType type) => new(operand, Op.Eq, new Literal(text, type, path));

        var joinsEmpty = options.TreatsNullAsEmpty;
        return operand.Type.Kind switch
        {
            FieldType.Json => Condition.Any(
                operand.Type.IsJsonPart ? Condition.False : Is("null", DataType.Jsonb),
                joinsEmpty ? Is("\"\"", DataType.Jsonb) : Condition.False),
            FieldType.Text when joinsEmpty => Is("", operand.Type),
            FieldType.Enum when joinsEmpty && operand.Type.Labels.Contains("") => Is("", operand.Type),
            FieldType.Binary or FieldType.Other when joinsEmpty => new EmptyPredicate(operand, OrWhiteSpace: false),
            _ => Condition.False,
        };
    }
}
