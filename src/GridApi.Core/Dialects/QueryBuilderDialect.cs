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

    public bool Fits(Sent filter, DialectContext context) => filter["rules"].IsArray || filter.IsOperatorLeaf();

    public Filter? Read(Sent filter, DialectContext context) =>
        ReadNode(filter, context, new(context.Grid.Limits), isRoot: true)?.IsTrue;

    private static Truth? ReadNode(Sent node, DialectContext context, ListTally tally, bool isRoot)
    {
        if (node["muted"].OptionalBoolean() is true)
        {
            context.Drop(node.Place, "It is muted.");
            return null;
        }

        if (node.Has("field") || node.Has("operator"))
        {
            return QueryBuilderRule.Read(node, context, tally);
        }

        node.AllowOnly("combinator", "not", "rules", "id", "path", "disabled", "muted");
        var (rules, negates) = (node["rules"], node["not"].OptionalBoolean() is true);
        var members = ReadMembers(rules, node["combinator"], context, tally);
        if (members.Count == 0)
        {
            var empty = isRoot || rules.Items().Any() ? context.Drop(node.Place, Groups.NoConditions) : context.Constant(node.Place, true);
            return empty is null ? null : Truth.Known(empty);
        }

        var joined = members is [var only]
            ? Truth.Join(node.Place, Junction.And, [only.Truth])!
            : Combine(node.Place, members, level: 0, context.Grid.Limits.Nodes);
        return negates ? joined.Not(node.Place) : joined;
    }

    /// <summary>The members that stay, each with the combinator before it.</summary>
    private static List<(string Combinator, Truth Truth)> ReadMembers(Sent rules, Sent shared, DialectContext context, ListTally tally)
    {
        var members = new List<(string, Truth)>();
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
            else if (ReadNode(item, context, tally, isRoot: false) is { } truth)
            {
                members.Add((combinator, truth));
            }

            followsMember = !item.IsString;
        }

        return members;
    }

    private static Truth Combine(Place place, List<(string Combinator, Truth Truth)> members, int level, int mostNodes)
    {
        if (members is [var only])
        {
            return only.Truth;
        }

        int[] starts = [.. Enumerable.Range(0, members.Count).Where(at => at == 0 || members[at].Combinator == Combinators[level])];
        Truth[] parts =
            [.. starts.Zip([.. starts[1..], members.Count], (start, end) => Combine(place, members[start..end], level + 1, mostNodes))];
        return parts is [var whole] ? whole : Combinators[level] switch
        {
            "xor" => Truth.Xor(place, parts, mostNodes),
            var word => Truth.Join(place, word == "or" ? Junction.Or : Junction.And, parts)!,
        };
    }
}
