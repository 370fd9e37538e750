using GridApi.Core.Filters;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Input;
using GridApi.Core.Values;

namespace GridApi.Core.Binding;

/// <summary>Binds <c>overlaps</c>, <c>within</c> and <c>contains</c> on ranges and multiranges.</summary>
internal static class RangeBinder
{
    public static Condition Bind(Operand range, Op op, InputValue value, BindingScope scope)
    {
        if (op is Op.Contains)
        {
            return Read(value, range, scope) switch
            {
                Period period => new RangePredicate(range, Op.Overlaps, period.From, period.To, IncludesHigh: false),
                var point => new RangePredicate(range, op, point, point, IncludesHigh: true),
            };
        }

        var pair = ComparisonBinder.ReadPair(value);
        var low = Read(pair.Low, range, scope);
        var high = Read(pair.High, range, scope);
        return new RangePredicate(range, op, (low as Period)?.From ?? low, (high as Period)?.To ?? high, high is not Period);
    }

    private static Value Read(InputValue bound, Operand range, BindingScope scope)
    {
        var wanted = range.Type.Element!;
        var value = scope.ReadValue(bound, range, wanted);
        if (value is FieldValue { Operand.Type: var type } && (type.Schema, type.Name) != (wanted.Schema, wanted.Name))
        {
            throw bound.Invalid($"This range's bounds are of type {wanted.Name}, not {type.Name}. Name such a field, or give a value.");
        }

        return value;
    }
}
