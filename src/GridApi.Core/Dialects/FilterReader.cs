using System.Runtime.InteropServices;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects;

/// <summary>Reads a filter in the dialect that is named, or else in the one whose shape it has.</summary>
internal static class FilterReader
{
    private static readonly CanonicalDialect Canonical = new();

    public static Filter? Read(InputValue filter, InputValue dialect, DialectContext context)
    {
        var named = dialect.IsNull ? null : dialect.AsChoice("dialect", [.. context.Grid.Extensions.Dialects.Select(each => each.Name)]);
        if (filter.IsString && named is not "text" && !StartsAsText(filter))
        {
            using var text = new PooledText(filter);
            var limits = context.Grid.Limits;
            filter = IsJsonOrBlank(text.Span) ? JsonInput.Parse(text.Span, filter.Path, limits, JsonSizeGuard.OfFilter(limits)) : filter;
        }

        if (filter.IsNull)
        {
            return null;
        }

        if ((filter.IsArray && !filter.Items().Any()) || (filter.IsObject && !filter.Members().Any()))
        {
            return context.Drop(filter.Path, "It is empty.");
        }

        var candidates = Candidates(filter, named is "condition-editor" && filter.IsString ? "text" : named, context);
        if (candidates.Length > 1)
        {
            return DialectDetector.ReadWithEach(candidates, filter, context);
        }

        // What fits nothing is most likely a canonical filter with a slip, and gets that error.
        var found = candidates is [var only] ? only : Canonical;
        context.Dialect = found.Name;
        return found.Read(filter, context);
    }

    private static IDialect[] Candidates(InputValue filter, string? named, DialectContext context) =>
        named is not null ? [.. context.Grid.Extensions.Dialects.Where(each => each.Name == named)]
        : CanonicalDialect.IsUnmistakable(filter) ? [Canonical]
        : [.. context.Grid.Extensions.Dialects.Where(each => each.Matches(filter, context))];

    // This spares a long text one decoding. Only "null" starts with a letter and is JSON.
    private static bool StartsAsText(InputValue filter) =>
        JsonMarshal.GetRawUtf8Value(filter.Json)[1] is var first && (first == '(' || (first != 'n' && char.IsAsciiLetter((char)first)));

    public static bool IsJsonOrBlank(ReadOnlySpan<char> text) => text.Trim() is ['{' or '[', ..] or "null" or "";
}
