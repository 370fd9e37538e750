using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Values;

namespace GridApi.Core.Binding;

/// <summary>Binds a leaf whose operator the application has added.</summary>
internal static class CustomOperatorBinder
{
    public static FieldOperand FindOperand(this CustomOperator custom, LeafFilter leaf, BindingScope scope)
    {
        var operand = scope.FindFilterable(leaf.Field);
        if (!custom.Types.Include(operand.Type))
        {
            throw FilterBinder.DoesNotApply(leaf, operand, scope);
        }

        if ((leaf.IgnoreCase ?? leaf.IgnoreAccents) is not null)
        {
            throw RequestException.Invalid(leaf.Path, $"'{custom.Name}' takes no options for case or accents. Remove them.");
        }

        return operand;
    }

    public static SqlPredicate Bind(this SqlOperator custom, LeafFilter leaf, FieldOperand operand, BindingScope scope)
    {
        if (!custom.TakesValue)
        {
            if (!leaf.Value.IsNull)
            {
                throw leaf.Value.Invalid($"'{custom.Name}' takes no value. Remove it.");
            }

            return new(operand, custom, null);
        }

        var value = scope.ReadValue(leaf.Value, operand, custom.ValueType ?? operand.Type) switch
        {
            Literal literal => literal,
            Period { IsEmpty: false } period => period.From,
            _ => throw leaf.Value.Invalid($"'{custom.Name}' takes one value of its type, and no field. Send such a value."),
        };
        return new(operand, custom, value);
    }
}
