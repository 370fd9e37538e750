using GridApi.Core.Filters;

namespace GridApi.Core.Grids;

/// <summary>The operators that a field takes: the built-in ones, then the application's.</summary>
internal static class FieldOperators
{
    public static IReadOnlyList<string> NamesFor(Field field, Grid grid) => !field.IsFilterable ? [] :
    [
        .. Enum.GetValues<Op>().Where(op => op.AppliesTo(field.Type)).Select(Operators.Name)
            .Where(name => grid.Extensions.FindOperator(name) is null),
        .. grid.Extensions.Operators.Where(custom => custom.Types.Include(field.Type)).Select(custom => custom.Name),
    ];
}
