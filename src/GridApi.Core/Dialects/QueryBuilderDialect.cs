using GridApi.Core.Dialects.Entries;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects;

/// <summary>react-querybuilder's groups, with the meaning of its SQL export.</summary>
internal sealed class QueryBuilderDialect : IDialect
{
    /// <summary>From the loosest to the tightest.</summary>
    private static readonly string[] Combinators = ["or", "xor", "and"];

    public string Name => "react-querybuilder";

    public bool Matches(InputValue filter, DialectContext context) => filter["rules"].IsArray || filter.IsOperatorLeaf();

    public Filter? Read(InputValue filter, DialectContext context) =>
        ReadNode(filter, context, new(context.Grid.Limits), isRoot: true)?.IsTrue;

    private static ThreeValuedFilter? ReadNode(InputValue node, DialectContext context, ListValueCounter counter, bool isRoot)
    {
        if (node["muted"].OptionalBoolean() is true)
        {
            context.Drop(node.Path, "It is muted.");
            return null;
        }

        if (node.Has("field") || node.Has("operator"))
        {
            return QueryBuilderRule.Read(node, context, counter);
        }

        node.AllowOnly("combinator", "not", "rules", "id", "path", "disabled", "muted");
        var (rules, negates) = (node["rules"], node["not"].OptionalBoolean() is true);
        var members = ReadMembers(rules, node["combinator"], context, counter);
        if (members.Count == 0)
        {
            var empty = isRoot || rules.Items().Any()
                ? context.Drop(node.Path, DialectGroups.NoConditions)
                : context.Constant(node.Path, true);
            return empty is null ? null : ThreeValuedFilter.Known(empty);
        }

        var joined = members is [var only]
            ? ThreeValuedFilter.Join(node.Path, Junction.And, [only.Truth])!
            : Combine(node.Path, members, level: 0, context.Grid.Limits.Nodes);
        return negates ? joined.Not(node.Path) : joined;
    }

    /// <summary>The members that stay, each with the combinator before it.</summary>
    private static List<(string Combinator, ThreeValuedFilter Truth)> ReadMembers(
        InputValue rules, InputValue shared, DialectContext context, ListValueCounter counter)
    {
        var members = new List<(string, ThreeValuedFilter)>();
        var combinator = shared.IsNull ? "and" : shared.AsChoice("combinator", Combinators);
        var followsMember = false;
        foreach (var item in rules.Items())
        {
            if (item.IsString)
            {
                combinator = shared.IsNull && followsMember
                    ? item.AsChoice("combinator", Combinators)
                    : throw item.Invalid("A combinator goes between two rules, in a group without 'combinator'. Remove it.");
            }
            else if (shared.IsNull && followsMember)
            {
                throw item.Invalid("Put \"and\" or \"or\" before this rule, or give its group a 'combinator'.");
            }
            else if (ReadNode(item, context, counter, isRoot: false) is { } filter)
            {
                members.Add((combinator, filter));
            }

            followsMember = !item.IsString;
        }

        return members;
    }

    private static ThreeValuedFilter Combine(
        InputPath path, List<(string Combinator, ThreeValuedFilter Truth)> members, int level, int maxNodes)
    {
        if (members is [var only])
        {
            return only.Truth;
        }

        int[] starts = [.. Enumerable.Range(0, members.Count).Where(at => at == 0 || members[at].Combinator == Combinators[level])];
        ThreeValuedFilter[] parts =
            [.. starts.Zip([.. starts[1..], members.Count], (start, end) => Combine(path, members[start..end], level + 1, maxNodes))];
        return parts is [var whole] ? whole : Combinators[level] switch
        {
            "xor" => ThreeValuedFilter.Xor(path, parts, maxNodes),
            var word => ThreeValuedFilter.Join(path, word == "or" ? Junction.Or : Junction.And, parts)!,
        };
    }
}
