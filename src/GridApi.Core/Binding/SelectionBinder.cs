using GridApi.Core.Grids.Conditions;
using GridApi.Core.Queries;
using GridApi.Core.Values;

namespace GridApi.Core.Binding;

/// <summary>Binds a list of keys to a condition. Each key has the format of <c>rows/{key}</c>.</summary>
internal static class SelectionBinder
{
    public static Condition Bind(KeySelection? selection, BindingScope scope)
    {
        if (selection is null)
        {
            return Condition.True;
        }

        var grid = scope.Grid;
        KeyBinder.RequireKey(grid, selection.Keys.Path);
        List<Operand> operands = [.. grid.Key.Select(field => new FieldOperand(field))];

        // A list is sent as one array, so keys whose literals differ in type go in different lists.
        var listed = Condition.Any(selection.Keys.Items()
            .Select(key => KeyBinder.ReadLiterals(key, grid))
            .OfType<Literal[]>()
            .GroupBy(key => string.Join(',', key.Select(part => part.Type.Name)))
            .Select<IEnumerable<Literal[]>, Condition>(keys => operands is [var only]
                ? new ListPredicate(only, [.. keys.Select(key => key[0])], default)
                : new TupleListPredicate(operands, [.. keys])));
        return selection.IsExcept ? listed.Negate() : listed;
    }
}
