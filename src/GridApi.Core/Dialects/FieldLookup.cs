using GridApi.Core.Binding;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Schema;

namespace GridApi.Core.Dialects;

/// <summary>Resolves a field's name while a dialect reads a filter.</summary>
internal static class FieldLookup
{
    /// <summary>The filterable field or path of that name. Any other name is rejected, with an error at its path.</summary>
    public static Operand Find(this DialectContext context, FieldName name) =>
        new BindingScope(context.Grid, context.Zone).FindFilterable(name);

    public static DataType TypeOf(this DialectContext context, FieldName name) => context.Find(name).Type;
}
