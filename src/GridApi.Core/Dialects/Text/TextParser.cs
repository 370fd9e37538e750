using GridApi.Core.Binding;
using GridApi.Core.Dialects.Gridless;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects.Text;

/// <summary>
/// A recursive-descent parser for the text form. A group is terms joined by AND or by OR, never both. A term is NOT and a term, a group
/// in brackets, or a condition. The limits are those of the request's grid, also inside a relation.
/// </summary>
/// <remarks>Without a context there is no grid, and names are not checked.</remarks>
internal sealed class TextParser(TextScanner text, DialectContext? context, Limits limits)
{
    private readonly TextValues values = new(text, context);
    private int conditions;

    public Filter? ReadAll()
    {
        var filter = text.IsAtEnd ? null : ReadGroup(nesting: 0);
        if (text.IsAtEnd)
        {
            return filter;
        }

        if (text.Next == ')')
        {
            throw RequestException.Invalid(text.Here, "This bracket closes nothing. Remove it.");
        }

        throw text.Expected("AND, OR or the end");
    }

    private Filter? ReadGroup(int nesting)
    {
        var path = text.Here;
        List<Filter?> items = [ReadTerm(nesting)];
        Junction? junction = null;
        for (var junctionPath = text.Here; TakeJunction() is { } next; junctionPath = text.Here)
        {
            junction ??= next;
            if (junction != next)
            {
                throw RequestException.Invalid(
                    junctionPath, "AND and OR are mixed here. Add brackets to say which is first: (a AND b) OR c.");
            }

            items.Add(ReadTerm(nesting));
        }

        return junction is { } joined ? GroupFilter.Of(path, joined, items) : items[0];
    }

    private Junction? TakeJunction()
    {
        if (text.TakeWords("AND"))
        {
            return Junction.And;
        }

        return text.TakeWords("OR") ? Junction.Or : null;
    }

    private Filter? ReadTerm(int nesting)
    {
        var path = text.Here;

        // This prevents a stack overflow, and leaves room for brackets that make no group. The tree's own depth is checked later.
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
            if (!text.Take(')'))
            {
                throw text.Expected($"AND, OR or a bracket to close the one at character {path.Character}");
            }

            return inner;
        }

        if (++conditions > limits.Nodes)
        {
            throw RequestException.Limit(path, CountLimit.Nodes.Of("conditions").TooMany(limits));
        }

        return ReadCondition(nesting);
    }

    private Filter? ReadCondition(int nesting)
    {
        var path = text.Here;
        var isQuoted = text.IsAtQuote;
        if (text.TakeJsonObject(countsWithEarlier: true) is { } json)
        {
            return ReadJson(json);
        }

        var name = text.TakeQuoted() ?? text.TakeWord();
        if (name is null)
        {
            throw text.Expected("a condition, such as name = 'Dublin'");
        }

        if (!isQuoted && InputValue.SameName(name, "search") && text.TakeQuoted() is { } words)
        {
            return SearchFilter.Read(words, path, limits) ?? context?.Drop(path, "The search has no words.");
        }

        if (!isQuoted && InputValue.SameName(name, "saved") && text.TakeQuoted() is { } saved)
        {
            return ReadJson(InputValue.Of(new { saved }, path));
        }

        var field = new FieldName(name, path);
        if (text.TakeWords("ANY"))
        {
            return ReadRelated(field, isNone: false, nesting);
        }

        return text.TakeWords("NONE") ? ReadRelated(field, isNone: true, nesting) : ReadLeaf(field);
    }

    private Filter? ReadJson(InputValue json) =>
        context is null ? UnboundFilterReader.Read(json) : new CanonicalDialect().Read(json, context);

    private RelationFilter ReadRelated(FieldName relation, bool isNone, int nesting)
    {
        var relatedContext = context is null
            ? null
            : context with { Grid = NameResolver.FindMany(relation, context.Grid).Relation.Target, SearchFields = [] };
        var relatedParser = new TextParser(text, relatedContext, limits) { conditions = conditions };
        var inner = text.Next == '(' ? relatedParser.ReadTerm(nesting + 1) : null;
        conditions = relatedParser.conditions;
        return new(relation.Path, relation, isNone, inner);
    }

    private Filter? ReadLeaf(FieldName field)
    {
        var opPath = text.Here;
        var customs = context?.Grid.Extensions.Operators ?? [];
        (Op Op, bool? IgnoreCase, CustomOperator? Custom)? TakeOperator()
        {
            if (TextOperators.TakeCustom(text, customs) is { } added)
            {
                return (Operators.Custom, null, added);
            }

            return TextOperators.Take(text) is { } builtIn ? (builtIn.Op, builtIn.IgnoreCase, null) : null;
        }

        // Forms such as NOT LIKE have no operator of their own, so they become a NOT around the leaf.
        var taken = TakeOperator();
        var isNegated = taken is null && text.TakeWords("NOT");
        taken ??= TakeOperator();
        if (taken is not var (op, ignoreCase, custom))
        {
            throw TextOperators.Unknown(text, customs);
        }

        var value = custom is { TakesValue: false } ? new(default, text.Here) : values.Read(field, op);

        // The two options may come in either order.
        var caseOption = TakeOption("CASE");
        var accentOption = TakeOption("ACCENTS");
        caseOption ??= TakeOption("CASE");
        var leaf = new LeafFilter(field.Path, field, op, value)
        {
            IgnoreCase = caseOption ?? ignoreCase,
            IgnoreAccents = accentOption,
            OpPath = opPath,
            CustomOp = custom?.Name,
        };
        var filter = custom is null ? leaf : custom.Read(leaf, context!);
        return isNegated ? NotFilter.Of(field.Path, filter) : filter;
    }

    private bool? TakeOption(string what)
    {
        if (text.TakeWords("IGNORE", what))
        {
            return true;
        }

        return text.TakeWords("MATCH", what) ? false : null;
    }
}
