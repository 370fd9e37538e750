using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Grids;

/// <summary>A condition that a request sends as a name and a value.</summary>
internal interface INamedLeaf
{
    /// <summary>Null where it drops out.</summary>
    Filter? Expand(Sent value, DialectContext context);
}

/// <summary>A leaf whose field and operator are fixed in the settings.</summary>
internal sealed record NamedLeaf(string Field, string Operator, bool? IgnoreCase, bool? IgnoreAccents) : INamedLeaf
{
    public Filter Expand(Sent value, DialectContext context) => With(value);

    public LeafFilter With(Sent value) => new(value.Place, new(Field, value.Place), Operators.Read(Sent.Of(Operator, value.Place)), value)
    {
        IgnoreCase = IgnoreCase,
        IgnoreAccents = IgnoreAccents,
    };
}
