using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Values;

namespace GridApi.Core.Binding;

/// <summary>Binds the scalar operators: the comparisons, <c>between</c> and <c>in</c>.</summary>
internal sealed class ComparisonBinder(Operand operand, TextRules requestedRules, BindingScope scope)
{
    // Up to this many periods (days, months and so on) become separate range conditions, which can use an index.
    private const int MaxSeparatePeriods = 16;

    private TextRules Rules => operand.Type.Kind is FieldType.Text or FieldType.Enum ? requestedRules : default;

    public static (InputValue Low, InputValue High) ReadPair(InputValue pair)
    {
        if (!pair.IsArray || pair.Json.GetArrayLength() != 2)
        {
            throw pair.Invalid("Expected a list of two values: [low, high].");
        }

        return (new(pair.Json[0], pair.Path[0]), new(pair.Json[1], pair.Path[1]));
    }

    public Condition Bind(Op op, InputValue value)
    {
        switch (op)
        {
            case Op.In when value.IsNull:
                throw value.Invalid("This needs a list. To find empty cells, use 'isNull'.");
            case Op.In:
                var items = Variables.Items(value, operand, scope);
                return Condition.Any(
                    AnyOf([.. items.Where(item => !item.IsNull).Select(Read)]),
                    items.Any(item => item.IsNull) ? new NullPredicate(operand) : Condition.False);
            case Op.Between:
                var (low, high) = ReadPair(value);
                return Condition.All(Compare(Op.Ge, Read(low)), Compare(Op.Le, Read(high)));
            default:
                return Compare(op, Read(value));
        }
    }

    // An enum that is compared ignoring case or accents is compared as text, so the value need not be a label.
    public Value Read(InputValue value) =>
        scope.ReadValue(value, operand, Rules.IgnoreCase is true || Rules.IgnoreAccents ? DataType.Text : operand.Type);

    public Condition AnyOf(IReadOnlyList<Value> values)
    {
        var periods = values.OfType<Period>().Where(period => !period.IsEmpty).DistinctBy(period => (period.From.Text, period.To.Text));
        return Condition.Any(
        [
            .. values.OfType<Literal>().GroupBy(literal => literal.Type.Name).Select(list => new ListPredicate(operand, [.. list], Rules)),
            .. values.OfType<FieldValue>().DistinctBy(other => other.Operand).Select(other => Compare(Op.Eq, other)),
            periods.ToList() is { Count: > MaxSeparatePeriods } many
                ? new PeriodsPredicate(operand, many)
                : Condition.Any(periods.Select(period => Compare(Op.Eq, period))),
        ]);
    }

    private Condition Compare(Op op, Value value) => (value, op) switch
    {
        (Period { IsEmpty: true }, Op.Eq) => Condition.False,
        (Period period, Op.Eq) => Condition.All(Compare(Op.Ge, period.From), Compare(Op.Lt, period.To)),
        (Period period, Op.Lt or Op.Ge) => Compare(op, period.From),
        (Period period, _) => Compare(op is Op.Le ? Op.Lt : Op.Ge, period.To),
        (FieldValue other, _) => new ComparisonBinder(JsonOperands.TypedAs(operand, other.Operand.Type), requestedRules, scope)
            .CompareFields(op, other with { Operand = JsonOperands.TypedAs(other.Operand, operand.Type) }),
        _ => new Comparison(operand, op, value, Rules),
    };

    private Comparison CompareFields(Op op, FieldValue other)
    {
        var left = operand.Type;
        var right = other.Operand.Type;
        if (Granularity(left) > 0 && Granularity(right) > 0 && left.Kind != right.Kind)
        {
            return Granularity(left) > Granularity(right)
                ? new(new LocalOperand(operand, right, scope.Zone.Id), op, other)
                : new(operand, op, other with { Operand = new LocalOperand(other.Operand, left, scope.Zone.Id) });
        }

        var compatible = (left.IsNumber && right.IsNumber)
            || (left.Kind == right.Kind && left.Kind is FieldType.Text or FieldType.Json)
            || (left.Name == right.Name && left.Schema == right.Schema);
        if (!compatible || !Equals(left.Conversion, right.Conversion))
        {
            throw RequestException.Invalid(
                other.Origin, $"A field of type {left.Name} does not compare with one of type {right.Name}. Name a field of a like type.");
        }

        return new(JsonOperands.WithJsonNullAsNull(operand), op, other, Rules);
    }

    private static int Granularity(DataType type) =>
        type.Kind switch { FieldType.Date => 1, FieldType.Timestamp => 2, FieldType.Timestamptz => 3, _ => 0 };
}
