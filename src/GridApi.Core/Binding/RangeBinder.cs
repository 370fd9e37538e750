using GridApi.Core.Binding.Values;
using GridApi.Core.Filters;
using GridApi.Core.Input;

namespace GridApi.Core.Binding;

/// <summary>Binds <c>overlaps</c>, <c>within</c> and <c>contains</c> on ranges and multiranges.</summary>
internal static class RangeBinder
{
    public static Condition Bind(Operand range, Op op, Sent value, BindingScope scope)
    {
        if (op is Op.Contains)
        {
            return Read(value, range, scope) switch
            {
                Period period => new RangeTest(range, Op.Overlaps, period.From, period.To, IncludesHigh: false),
                var point => new RangeTest(range, op, (Literal)point, (Literal)point, IncludesHigh: true),
            };
        }

        var pair = ComparisonBinder.ReadPair(value);
        var (low, high) = (Read(pair.Low, range, scope), Read(pair.High, range, scope));
        return new RangeTest(range, op, (low as Period)?.From ?? (Literal)low, (high as Period)?.To ?? (Literal)high, high is Literal);
    }

    private static Value Read(Sent bound, Operand range, BindingScope scope) =>
        scope.ReadValue(bound, range, range.Type.Element!) is var value and not FieldValue
            ? value
            : throw bound.Invalid("A range is tested against values, not against another field. Give a value.");
}
