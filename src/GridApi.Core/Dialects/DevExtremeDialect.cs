using System.Text.RegularExpressions;
using GridApi.Core.Dialects.Entries;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects;

/// <summary>DevExtreme's nested arrays, with the meaning of its array store.</summary>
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
                word = word is null ? item : throw item.Expected("a condition after the word before it");
                continue;
            }

            if (members.Count > 0)
            {
                var spelling = word?.AsOperator("and", "or", "&&", "||", "&", "|");
                var next = spelling is "or" or "||" or "|" ? Junction.Or : Junction.And;
                junction = (junction ?? next) == next
                    ? next
                    : throw (word ?? item).Invalid("This mixes 'and' with 'or' in one list. Put one of them in a list of its own.");
            }

            members.Add(Read(item, context));
            word = null;
        }

        return word is { } last
            ? throw last.Invalid("No condition follows this word. Remove it.")
            : context.Group(group.Path, junction ?? Junction.And, members);
    }

    private static Filter? ReadLeaf(InputValue leaf, InputValue field, InputValue op, InputValue value, DialectContext context)
    {
        if (ClientCondition.Read(leaf.Path, field, op, Table, context) is not { } entry)
        {
            return null;
        }

        entry = entry with { IgnoreCase = true, KeepsAccents = true };
        value = entry is { IsDateOrTime: true, IsTextTest: false } ? YearFirst(value) : value;
        return entry.Op switch
        {
            Op.Eq or Op.Ne when value.IsNull => entry.Leaf(entry.Op is Op.Eq ? Op.IsNull : Op.IsNotNull),
            Op.Between when value.IsArray && (!value.Items().Any() || value.HasItem(entry.Lacks)) => entry.Unfilled(),
            _ => entry.TestIfFilled(value),
        };
    }

    /// <summary>DevExtreme's ASP.NET client writes dates as <c>M/d/yyyy</c> in every locale, so they have only one reading here.</summary>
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
