using GridApi.Core.Binding;
using GridApi.Core.Dialects.Translating;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects;

/// <summary>
/// Reads the condition editor's array. An item has a condition, an <c>and</c> list, an <c>or</c> list, or several of these, which must
/// then all match.
/// </summary>
internal sealed class ConditionEditorDialect : IDialect
{
    private static readonly OperatorTable Table = new(
        new("EQ =", Op.Eq),
        new("NE <> !=", Op.Ne),
        new("LT <", Op.Lt),
        new("LE <=", Op.Le),
        new("GT >", Op.Gt),
        new("GE >=", Op.Ge),
        new("SW", Op.StartsWith),
        new("EW", Op.EndsWith),
        new("CP", Op.Like),
        new("BT", Op.Between));

    public string Name => "condition-editor";

    public bool Matches(InputValue filter, DialectContext context) =>
        (filter["operation"].IsString && filter.Has("field"))
        || filter.HasItem(item => item.Has("operation") || item["and"].IsArray || item["or"].IsArray);

    public Filter? Read(InputValue filter, DialectContext context) =>
        filter.IsObject ? ReadEntry(filter, context) : ReadList(filter, Junction.And, context);

    private static Filter? ReadList(InputValue list, Junction junction, DialectContext context) =>
        list.IsNull ? null : context.Group(list.Path, junction, list.Items().Select(entry => ReadEntry(entry, context)));

    private static Filter? ReadEntry(InputValue input, DialectContext context)
    {
        input.AllowOnly("field", "operation", "value", "valueTo", "and", "or");
        var and = input["and"];
        var or = input["or"];
        var hasCondition = !input["field"].IsNull || !input["value"].IsNull;
        if (!hasCondition && and.IsNull && or.IsNull)
        {
            return context.Drop(input.Path, "It is empty.");
        }

        var condition = hasCondition ? ReadCondition(input, context) : null;
        var group = GroupFilter.Of(
            input.Path, Junction.And, [condition, ReadList(and, Junction.And, context), ReadList(or, Junction.Or, context)]);
        return group is { Items: [var only] } ? only : group;
    }

    private static Filter? ReadCondition(InputValue input, DialectContext context)
    {
        if (ClientCondition.Read(input.Path, input["field"], input["operation"], Table, context) is not { } condition)
        {
            return null;
        }

        condition = condition with { IgnoreCase = false };
        var value = input["value"];
        var upper = input["valueTo"];
        if (condition.IsUnfilled(value) || (condition.Op is Op.Between && condition.IsUnfilled(upper)))
        {
            return condition.DropAsUnfilled();
        }

        // A pattern such as %NAME% looks just like a variable, so the values of text predicates are left as they are.
        InputValue Resolve(InputValue operand) => condition.IsTextMatch ? operand : Variables.FromTextForm(operand, condition.Operand);
        var resolved = condition.Op is Op.Between ? InputValue.ListOf([Resolve(value), Resolve(upper)], value.Path) : Resolve(value);
        return condition.Predicate(resolved);
    }
}
