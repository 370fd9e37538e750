using System.Text.RegularExpressions;
using GridApi.Core.Dialects.Translating;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects;

/// <summary>Reads DevExtreme's nested arrays, with the semantics of its array store.</summary>
internal sealed partial class DevExtremeDialect : IDialect
{
    private static readonly OperatorTable Table = new(
        new("=", Op.Eq),
        new("<>", Op.Ne),
        new(">", Op.Gt),
        new(">=", Op.Ge),
        new("<", Op.Lt),
        new("<=", Op.Le),
        new("contains", Op.Contains),
        new("notcontains", Op.NotContains),
        new("startswith", Op.StartsWith),
        new("endswith", Op.EndsWith),
        new("between", Op.Between));

    public string Name => "devextreme";

    public bool Matches(InputValue filter, DialectContext context) =>
        filter.IsArray && filter.Items().FirstOrDefault() is { IsString: true } or { IsArray: true };

    public Filter? Read(InputValue filter, DialectContext context) => filter.Items().Take(4).ToList() switch
    {
        [] => context.Drop(filter.Path, "It is empty."),
        [{ IsArray: true }, ..] => ReadGroup(filter, context),
        [{ IsString: true } mark, var inner] when mark.Json.ValueEquals("!") => NotFilter.Of(filter.Path, Read(inner, context)),
        [var field] => ReadLeaf(filter, field, InputValue.Of("=", filter.Path), InputValue.Of(true, filter.Path), context),
        [var field, var value] => ReadLeaf(filter, field, InputValue.Of("=", filter.Path), value, context),
        [var field, var op, var value] => ReadLeaf(filter, field, op, value, context),
        var items => throw items[3].Invalid("A condition is [field, operator, value]. Put each condition in a list of its own."),
    };

    private Filter? ReadGroup(InputValue group, DialectContext context)
    {
        var members = new List<Filter?>();
        Junction? junction = null;
        InputValue? word = null;
        foreach (var item in group.Items())
        {
            if (item.IsString)
            {
                if (word is not null)
                {
                    throw item.Expected("a condition after the word before it");
                }

                word = item;
                continue;
            }

            if (members.Count > 0)
            {
                var alias = word?.AsOperator("and", "or", "&&", "||", "&", "|");
                var next = alias is "or" or "||" or "|" ? Junction.Or : Junction.And;
                junction ??= next;
                if (junction != next)
                {
                    throw (word ?? item).Invalid("This mixes 'and' with 'or' in one list. Put one of them in a list of its own.");
                }
            }

            members.Add(Read(item, context));
            word = null;
        }

        if (word is { } last)
        {
            throw last.Invalid("No condition follows this word. Remove it.");
        }

        return context.Group(group.Path, junction ?? Junction.And, members);
    }

    private static Filter? ReadLeaf(InputValue leaf, InputValue field, InputValue op, InputValue value, DialectContext context)
    {
        if (ClientCondition.Read(leaf.Path, field, op, Table, context) is not { } condition)
        {
            return null;
        }

        condition = condition with { IgnoreCase = true, KeepsAccents = true };
        value = condition is { IsDateOrTime: true, IsTextMatch: false } ? YearFirst(value) : value;
        return condition.Op switch
        {
            Op.Eq or Op.Ne when value.IsNull => condition.Leaf(condition.Op is Op.Eq ? Op.IsNull : Op.IsNotNull),
            Op.Between when value.IsArray && (!value.Items().Any() || value.HasItem(condition.IsUnfilled)) => condition.DropAsUnfilled(),
            _ => condition.PredicateIfFilled(value),
        };
    }

    /// <summary>
    /// Rewrites <c>M/d/yyyy</c> dates year first. DevExtreme's ASP.NET client writes that format in every locale, so it is not
    /// ambiguous here.
    /// </summary>
    private static InputValue YearFirst(InputValue value)
    {
        if (value.IsArray)
        {
            return InputValue.Of(value.Items().Select(item => item.IsString ? YearFirst(item).Json : item.Json), value.Path);
        }

        return value.IsString && MonthFirst().IsMatch(value.AsString())
            ? InputValue.Of(MonthFirst().Replace(value.AsString(), "${year}/${month}/${day}"), value.Path)
            : value;
    }

    [GeneratedRegex(@"^\s*(?<month>0?[1-9]|1[0-2])/(?<day>[0-9]{1,2})/(?<year>[0-9]{4})(?![0-9])")]
    private static partial Regex MonthFirst();
}
