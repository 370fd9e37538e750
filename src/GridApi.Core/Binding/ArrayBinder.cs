using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Input;
using GridApi.Core.Values;

namespace GridApi.Core.Binding;

/// <summary>Binds <c>hasAny</c> and <c>hasAll</c>.</summary>
internal static class ArrayBinder
{
    public static Condition Bind(Operand array, Op op, InputValue list, TextRules rules, BindingScope scope)
    {
        var element = new ElementOperand(array);
        var elements = new ComparisonBinder(element, rules, scope);
        var needsAll = op is Op.HasAll;
        var items = Variables.Items(list, element, scope);
        List<Value> values = [.. items.Where(item => needsAll || !item.IsNull).Select(elements.Read)];
        var nullCell = items.Exists(item => item.IsNull) ? new NullPredicate(array) : Condition.False;

        // PostgreSQL's array operators can use an index, but cannot ignore case or compare with a value of another type.
        if (rules.AreDefault && element.Type.HasEquality
            && values.All(value => value is Literal literal && literal.Type.Name == element.Type.Name))
        {
            return Condition.Any(new ArrayPredicate(array, needsAll, [.. values.Cast<Literal>()]), nullCell);
        }

        if (!needsAll)
        {
            return Condition.Any(new ElementPredicate(array, elements.AnyOf(values)), nullCell);
        }

        if (values.Count > scope.Grid.Limits.Nodes)
        {
            throw RequestException.Limit(
                list.Path,
                $"Each of these values is a condition of its own, and the limit 'nodes' is {scope.Grid.Limits.Nodes}. Send fewer.");
        }

        var hasEach = values.Select(value => new ElementPredicate(array, elements.AnyOf([value])));
        return Condition.All([new NullPredicate(array).Negate(), .. hasEach]);
    }
}
