using GridApi.Core.Filters;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Dialects.Columns;

/// <summary>How a browser table matches text. It turns any cell into text first, so numbers, dates and booleans match too.</summary>
/// <param name="IgnoreCase">Whether letter case is ignored.</param>
/// <param name="IgnoreAccents">Whether accents are ignored. Where they are not, the field's own setting still applies.</param>
internal sealed record ClientText(bool IgnoreCase, bool IgnoreAccents = false)
{
    private const string NumberCharacters = "0123456789.-+eE";
    private const string TimeCharacters = "0123456789.-+:T";

    /// <summary>Whether letters with a stroke, such as ø, count as accented. Unicode does not decompose them.</summary>
    public bool FoldsStrokes { get; init; }

    /// <summary>Whether a cell of this column has a text to match.</summary>
    public static bool AppliesTo(ClientColumn column) => column.Type.Kind switch
    {
        FieldType.Array => column.ValueKind is FieldType.Text or FieldType.Enum,
        FieldType.Boolean => true,
        _ => column.Type.MatchesAsText() || Op.StartsWith.AppliesTo(column.Type),
    };

    /// <summary>
    /// The filter for <c>contains</c>, <c>startsWith</c>, <c>endsWith</c> or <c>eq</c> on the cell's text. It is null where no cell
    /// can match, which spares the database a scan of every number for a word.
    /// </summary>
    public Filter? Match(ClientColumn column, Op op, InputValue value)
    {
        var text = value.AsScalarText();
        var input = InputValue.Of(text, value.Path);
        return column.Type.Kind switch
        {
            FieldType.Boolean => MatchBoolean(column, op, text),
            FieldType.Array when column.ValueKind is FieldType.Text or FieldType.Enum => HasElement(column, input),
            _ when column.Type.MatchesAsText() => MatchDigits(column, op, input),
            _ when op is Op.Eq => MatchWhole(column, input),
            _ => WithRules(column.Match(op, text, value.Path)),
        };
    }

    private LeafFilter WithRules(LeafFilter leaf) => leaf with
    {
        IgnoreCase = IgnoreCase,
        IgnoreAccents = IgnoreAccents ? true : leaf.IgnoreAccents,
        FoldsLikeBrowser = !FoldsStrokes,
    };

    private LeafFilter HasElement(ClientColumn column, InputValue text) =>
        WithRules(column.Leaf(Op.HasAny, InputValue.ListOf([text], text.Path))) with { IgnoreCase = true };

    // A LIKE pattern without wildcards is closer to the browser than 'eq'. That rejects text that is not a valid value of the type, and
    // treats hiragana and katakana as equal when it ignores case and accents.
    private LeafFilter? MatchWhole(ClientColumn column, InputValue text)
    {
        var isTyped = column.Type.Kind is FieldType.Uuid or FieldType.Other;
        if (text.AsString().AsSpan().ContainsAny('%', '_'))
        {
            return isTyped ? null : WithRules(column.Leaf(Op.Eq, text));
        }

        return WithRules(column.Leaf(isTyped || (IgnoreCase && IgnoreAccents) ? Op.Like : Op.Eq, text));
    }

    private static LeafFilter? MatchDigits(ClientColumn column, Op op, InputValue value)
    {
        // A timestamp's text has a T or a space before its time. A search for just that character must not match every row.
        var text = column.IsNumber ? value.AsString() : value.AsString().Replace(' ', 'T').Replace('t', 'T');
        if (text is "T" || text.AsSpan().ContainsAnyExcept(column.IsNumber ? NumberCharacters : TimeCharacters))
        {
            return null;
        }

        var match = op is Op.Eq ? Op.Like : op;
        return new(column.Path, column.Name, match, InputValue.Of(text, value.Path)) { IgnoreCase = true, FoldsLikeBrowser = true };
    }

    private Filter? MatchBoolean(ClientColumn column, Op op, string text)
    {
        var comparison = IgnoreCase ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;
        Filter? Is(bool cell)
        {
            var word = cell ? "true" : "false";
            var matches = op switch
            {
                Op.Contains => word.Contains(text, comparison),
                Op.StartsWith => word.StartsWith(text, comparison),
                Op.EndsWith => word.EndsWith(text, comparison),
                _ => word.Equals(text, comparison),
            };
            return matches ? column.Leaf(Op.Eq, InputValue.Of(cell, column.Path)) : null;
        }

        return ClientColumn.Join(column.Path, Junction.Or, [Is(true), Is(false)]);
    }
}
