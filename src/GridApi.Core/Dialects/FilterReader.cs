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
        var named = dialect.IsNull ? null : dialect.AsChoice("dialect", [.. context.Grid.Extensions.Dialects.Select(known => known.Name)]);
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

        // A filter that matches no dialect is most likely a canonical one with a mistake, so it gets that dialect's error.
        var found = candidates is [var only] ? only : Canonical;
        context.Dialect = found.Name;
        return found.Read(filter, context);
    }

    private static IDialect[] Candidates(InputValue filter, string? named, DialectContext context)
    {
        if (named is not null)
        {
            return [.. context.Grid.Extensions.Dialects.Where(known => known.Name == named)];
        }

        return CanonicalDialect.IsUnmistakable(filter)
            ? [Canonical]
            : [.. context.Grid.Extensions.Dialects.Where(known => known.Matches(filter, context))];
    }

    // Looking at the first raw byte saves decoding a long text twice. The only JSON filter that starts with a letter is "null".
    private static bool StartsAsText(InputValue filter)
    {
        var first = JsonMarshal.GetRawUtf8Value(filter.Json)[1];
        return first == '(' || (first != 'n' && char.IsAsciiLetter((char)first));
    }

    public static bool IsJsonOrBlank(ReadOnlySpan<char> text) => text.Trim() is ['{' or '[', ..] or "null" or "";
}
