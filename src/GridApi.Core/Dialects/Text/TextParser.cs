using GridApi.Core.Binding;
using GridApi.Core.Dialects.Gridless;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects.Text;

/// <summary>Reads the text form's groups and conditions. The limits are those of the request's grid, also inside a relation.</summary>
/// <remarks>Without a context there is no grid, and names go unchecked.</remarks>
internal sealed class TextParser(TextScanner text, DialectContext? context, Limits limits)
{
    private readonly TextValues values = new(text, context);
    private int conditions;

    public Filter? ReadAll()
    {
        var filter = text.IsAtEnd ? null : ReadGroup(nesting: 0);
        return text.IsAtEnd ? filter
            : throw (text.Next == ')'
                ? RequestException.Invalid(text.Here, "This bracket closes nothing. Remove it.")
                : text.Expected("AND, OR or the end"));
    }

    private Filter? ReadGroup(int nesting)
    {
        var path = text.Here;
        List<Filter?> items = [ReadTerm(nesting)];
        Junction? junction = null;
        for (var at = text.Here; TakeJunction() is { } next; at = text.Here)
        {
            if ((junction ??= next) != next)
            {
                throw RequestException.Invalid(at, "AND and OR are mixed here. Add brackets to say which is first: (a AND b) OR c.");
            }

            items.Add(ReadTerm(nesting));
        }

        return junction is { } joined ? GroupFilter.Of(path, joined, items) : items[0];
    }

    private Junction? TakeJunction() => text.TakeWords("AND") ? Junction.And : text.TakeWords("OR") ? Junction.Or : null;

    private Filter? ReadTerm(int nesting)
    {
        var path = text.Here;

        // This keeps the stack safe, and leaves room for brackets that make no group. The tree's own depth is checked later.
        if (nesting > (2 * limits.Depth) + 8)
        {
            throw RequestException.Limit(path, CountLimit.TooDeep(limits));
        }

        if (text.TakeWords("NOT"))
        {
            return NotFilter.Of(path, ReadTerm(nesting + 1));
        }

        if (text.Take('('))
        {
            var inner = ReadGroup(nesting + 1);
            return text.Take(')') ? inner : throw text.Expected($"AND, OR or a bracket to close the one at character {path.Character}");
        }

        if (++conditions > limits.Nodes)
        {
            throw RequestException.Limit(path, CountLimit.Nodes.Of("conditions").TooMany(limits));
        }

        return ReadCondition(nesting);
    }

    private Filter? ReadCondition(int nesting)
    {
        var (path, isQuoted) = (text.Here, text.IsAtQuote);
        if (text.TakeJsonObject(addsUp: true) is { } json)
        {
            return ReadJson(json);
        }

        var name = text.TakeQuoted() ?? text.TakeWord() ?? throw text.Expected("a condition, such as name = 'Dublin'");
        return !isQuoted && InputValue.SameName(name, "search") && text.TakeQuoted() is { } words
            ? SearchFilter.Read(words, path, limits) ?? context?.Drop(path, "The search has no words.")
            : !isQuoted && InputValue.SameName(name, "saved") && text.TakeQuoted() is { } saved
            ? ReadJson(InputValue.Of(new { saved }, path))
            : text.TakeWords("ANY") ? ReadRelated(new(name, path), isNone: false, nesting)
            : text.TakeWords("NONE") ? ReadRelated(new(name, path), isNone: true, nesting)
            : ReadLeaf(new(name, path));
    }

    private Filter? ReadJson(InputValue json) =>
        context is null ? UnboundFilterReader.Read(json) : new CanonicalDialect().Read(json, context);

    private RelationFilter ReadRelated(FieldName relation, bool isNone, int nesting)
    {
        var inside = context is null
            ? null
            : context with { Grid = NameResolver.FindMany(relation, context.Grid).Relation.Target, SearchFields = [] };
        var related = new TextParser(text, inside, limits) { conditions = conditions };
        var inner = text.Next == '(' ? related.ReadTerm(nesting + 1) : null;
        conditions = related.conditions;
        return new(relation.Path, relation, isNone, inner);
    }

    private Filter? ReadLeaf(FieldName field)
    {
        var (opPath, customs) = (text.Here, context?.Grid.Extensions.Operators ?? []);
        (Op Op, bool? IgnoreCase, CustomOperator? Custom)? Take() =>
            TextOperators.TakeCustom(text, customs) is { } own ? (Operators.Custom, null, own)
            : TextOperators.Take(text) is { } builtIn ? (builtIn.Op, builtIn.IgnoreCase, null)
            : null;

        // NOT LIKE and its kind have no operator of their own.
        var taken = Take();
        var isNegated = taken is null && text.TakeWords("NOT");
        var (op, ignoreCase, custom) = taken ?? Take() ?? throw TextOperators.Unknown(text, customs);
        var value = custom is { TakesValue: false } ? new(default, text.Here) : values.Read(field, op);
        var (cases, accents) = (TakeOption("CASE"), TakeOption("ACCENTS"));
        var leaf = new LeafFilter(field.Path, field, op, value)
        {
            IgnoreCase = cases ?? TakeOption("CASE") ?? ignoreCase,
            IgnoreAccents = accents,
            OpPath = opPath,
            CustomOp = custom?.Name,
        };
        var read = custom is null ? leaf : custom.Read(leaf, context!);
        return isNegated ? NotFilter.Of(field.Path, read) : read;
    }

    private bool? TakeOption(string what) => text.TakeWords("IGNORE", what) ? true : text.TakeWords("MATCH", what) ? false : null;
}
