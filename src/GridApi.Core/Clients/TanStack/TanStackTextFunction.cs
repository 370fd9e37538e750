using GridApi.Core.Dialects.Columns;
using GridApi.Core.Filters;
using GridApi.Core.Input;

namespace GridApi.Core.Clients.TanStack;

/// <summary>A filter function that matches a cell's text, in a column filter or the global filter.</summary>
/// <param name="Op">Where the value must stand in the text.</param>
/// <param name="Rules">What the match ignores.</param>
/// <param name="Trims">Whether the value is trimmed, as Material React Table's own functions do.</param>
internal sealed record TanStackTextFunction(Op Op, ClientText Rules, bool Trims = false)
{
    public const string Auto = "auto";

    private static readonly ClientText AnyCase = new(IgnoreCase: true);
    private static readonly ClientText SameCase = new(IgnoreCase: false);

    public static IReadOnlyDictionary<string, TanStackTextFunction> All { get; } = new Dictionary<string, TanStackTextFunction>
    {
        ["includesString"] = new(Op.Contains, AnyCase),
        ["includesStringSensitive"] = new(Op.Contains, SameCase),
        ["equalsString"] = new(Op.Eq, AnyCase),
        ["equalsStringSensitive"] = new(Op.Eq, SameCase),
        ["startsWith"] = new(Op.StartsWith, AnyCase),
        ["endsWith"] = new(Op.EndsWith, AnyCase),
        ["contains"] = new(Op.Contains, AnyCase, Trims: true),

        // The browser also lists looser matches, ranked below these. Without the ranking they would only be noise.
        ["fuzzy"] = new(Op.Contains, new(IgnoreCase: true, IgnoreAccents: true) { FoldsStrokes = true }),
    };

    public static TanStackTextFunction Read(InputValue name)
    {
        var found = name.IsNull ? Auto : name.AsOperator([Auto, .. All.Keys]);
        return All[found is Auto ? "includesString" : found];
    }

    public InputValue Prepare(InputValue value) => Trims ? InputValue.Of(value.AsScalarText().Trim(), value.Path) : value;
}
