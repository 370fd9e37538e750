using GridApi.Core.Dialects.Text;
using GridApi.Core.Filters;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects;

/// <summary>Reads a filter in the dialect that is named, or else in the one whose shape it has.</summary>
internal static class FilterReader
{
    private static readonly CanonicalDialect Canonical = new();

    /// <summary>In the order in which shapes are tried.</summary>
    private static readonly IDialect[] Dialects =
    [
        new TextDialect(),
        Canonical,
    ];

    public static Filter? Read(Sent filter, Sent dialect, DialectContext context)
    {
        var named = dialect.IsNull ? null : dialect.AsChoice("dialect", [.. Dialects.Select(each => each.Name)]);
        if (filter.IsNull)
        {
            return null;
        }

        var found = Array.Find(Dialects, each => named is null ? each.Fits(filter, context) : each.Name == named) ?? Canonical;
        context.Dialect = found.Name;
        return found.Read(filter, context);
    }
}
