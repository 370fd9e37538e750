using GridApi.Core.Dialects.Translating;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects;

/// <summary>
/// Reads Buttondown's groups, whose <c>predicate</c> joins their <c>filters</c> and <c>groups</c>. Every value is text.
/// </summary>
internal sealed class ButtondownDialect : IDialect
{
    private static readonly OperatorTable Table = new(
        new("equals", Op.Eq),
        new("not_equals", Op.Ne),
        new("contains", Op.Contains) { OnArrays = Op.HasAny },
        new("not_contains", Op.NotContains) { OnArrays = Op.HasNone },
        new("greater_than", Op.Gt),
        new("less_than", Op.Lt),
        new("is_empty", Op.IsEmpty),
        new("is_not_empty", Op.IsNotEmpty));

    public string Name => "buttondown";

    public bool Matches(InputValue filter, DialectContext context) =>
        filter["predicate"].IsString || filter["groups"].IsArray || filter.IsOperatorLeaf()
        || (!filter.Has("logic") && filter["filters"].HasItem(DialectGroups.IsOperatorLeaf));

    public Filter? Read(InputValue filter, DialectContext context) =>
        filter.Has("field") ? ReadLeaf(filter, context) : ReadGroup(filter, context);

    private static Filter? ReadGroup(InputValue group, DialectContext context)
    {
        group.AllowOnly("predicate", "filters", "groups");
        var leaves = group["filters"].OptionalItems().Select(leaf => ReadLeaf(leaf, context));
        var groups = group["groups"].OptionalItems().Select(inner => ReadGroup(inner, context));
        return context.Group(group.Path, DialectGroups.ReadJunction(group["predicate"], "predicate"), leaves.Concat(groups));
    }

    private static Filter? ReadLeaf(InputValue leaf, DialectContext context)
    {
        leaf.AllowOnly("field", "operator", "value");
        if (ClientCondition.Read(leaf.Path, leaf["field"], leaf["operator"], Table, context) is not { } condition)
        {
            return null;
        }

        var value = leaf["value"];
        if (condition.Op.TakesValue() && value.IsBlank())
        {
            return condition.DropAsUnfilled();
        }

        return condition.Predicate(condition.Op.TakesList() ? InputValue.ListOf([value], value.Path) : condition.InferType(value));
    }
}
