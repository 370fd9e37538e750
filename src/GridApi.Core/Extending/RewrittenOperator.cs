using GridApi.Core.Binding;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Extending;

/// <summary>A custom operator that is rewritten to other conditions while it is read, so that the limits count those.</summary>
internal sealed record RewrittenOperator(string Name, FieldTypes Types, Func<FilterField, InputValue, GridFilter> Rewrite)
    : CustomOperator(Name, Types)
{
    public static RewrittenOperator Of<TValue>(string name, Func<FilterField, TValue, GridFilter> rewrite, FieldTypes types) =>
        new(name, types, (field, value) => AppCode.Read<TValue, GridFilter>(value, read => rewrite(field, read)));

    public override Filter? Read(LeafFilter leaf, DialectContext context)
    {
        var field = this.FindOperand(leaf, new(context.Grid, context.Zone)).Field;
        return AppFilter.ReadOwn(Rewrite(GridFilter.Field(field.Name), leaf.Value), Name, leaf.Value.Path, context);
    }
}
