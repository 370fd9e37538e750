using GridApi.Core.Errors;
using GridApi.Core.Input;

namespace GridApi.Core.Filters;

/// <summary>
/// A condition that only a grid can give a meaning: an area, a named leaf or an operator that is not built in.
/// It lives inside a <see cref="GridFilter"/> alone, and never reaches the binder.
/// </summary>
internal sealed record UnresolvedFilter(InputPath Path, GridFilterKind Kind, string? Name, InputValue Value) : Filter(Path)
{
    public string? Operator { get; init; }

    public bool? IgnoreCase { get; init; }

    public bool? IgnoreAccents { get; init; }

    /// <summary>The JSON member's name, for a leaf that is written as a single member.</summary>
    public string Member => Name ?? "area";
}
