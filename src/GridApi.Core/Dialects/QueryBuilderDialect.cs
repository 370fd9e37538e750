using GridApi.Core.Dialects.Translating;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects;

/// <summary>Reads react-querybuilder's groups, with the semantics of its SQL export.</summary>
internal sealed class QueryBuilderDialect : IDialect
{
    /// <summary>The combinators, from the lowest precedence to the highest.</summary>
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
        var rules = node["rules"];
        var negates = node["not"].OptionalBoolean() is true;
        var members = ReadMembers(rules, node["combinator"], context, counter);
        if (members.Count == 0)
        {
            var empty = isRoot || rules.Items().Any()
                ? context.Drop(node.Path, DialectGroups.NoConditions)
                : context.Constant(node.Path, true);
            return empty is null ? null : ThreeValuedFilter.Known(empty);
        }

        var joined = members is [var only]
            ? ThreeValuedFilter.Join(node.Path, Junction.And, [only.Filter])!
            : Combine(node.Path, members, level: 0, context.Grid.Limits.Nodes);
        return negates ? joined.Not(node.Path) : joined;
    }

    /// <summary>The rules and groups that do not drop out, each with the combinator before it.</summary>
    private static List<(string Combinator, ThreeValuedFilter Filter)> ReadMembers(
        InputValue rules, InputValue groupCombinator, DialectContext context, ListValueCounter counter)
    {
        var members = new List<(string, ThreeValuedFilter)>();
        var combinator = groupCombinator.IsNull ? "and" : groupCombinator.AsChoice("combinator", Combinators);
        var followsMember = false;
        foreach (var item in rules.Items())
        {
            if (item.IsString)
            {
                if (!groupCombinator.IsNull || !followsMember)
                {
                    throw item.Invalid("A combinator goes between two rules, in a group without 'combinator'. Remove it.");
                }

                combinator = item.AsChoice("combinator", Combinators);
            }
            else if (groupCombinator.IsNull && followsMember)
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

    /// <summary>Applies precedence: splits the members at this level's combinator, and combines each part at the next level.</summary>
    private static ThreeValuedFilter Combine(
        InputPath path, List<(string Combinator, ThreeValuedFilter Filter)> members, int level, int maxNodes)
    {
        if (members is [var only])
        {
            return only.Filter;
        }

        int[] starts =
            [.. Enumerable.Range(0, members.Count).Where(index => index == 0 || members[index].Combinator == Combinators[level])];
        ThreeValuedFilter[] parts =
            [.. starts.Zip([.. starts[1..], members.Count], (start, end) => Combine(path, members[start..end], level + 1, maxNodes))];
        return parts is [var whole] ? whole : Combinators[level] switch
        {
            "xor" => ThreeValuedFilter.Xor(path, parts, maxNodes),
            var word => ThreeValuedFilter.Join(path, word == "or" ? Junction.Or : Junction.And, parts)!,
        };
    }
}
