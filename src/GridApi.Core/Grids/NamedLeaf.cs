using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Grids;

/// <summary>
/// A named leaf: a condition that a request sends as <c>{"name": value}</c>, and that the settings or the application define.
/// </summary>
internal interface INamedLeaf
{
    /// <summary>The filter that the value stands for, or null where it drops out.</summary>
    Filter? Expand(InputValue value, DialectContext context);
}

/// <summary>A named leaf whose field and operator are fixed in the settings.</summary>
internal sealed record NamedLeaf(string Field, string Operator, bool? IgnoreCase, bool? IgnoreAccents) : INamedLeaf
{
    public Filter Expand(InputValue value, DialectContext context) => With(value);

    public LeafFilter With(InputValue value)
    {
        var op = Operators.Read(InputValue.Of(Operator, value.Path));
        return new(value.Path, new(Field, value.Path), op, value) { IgnoreCase = IgnoreCase, IgnoreAccents = IgnoreAccents };
    }
}
