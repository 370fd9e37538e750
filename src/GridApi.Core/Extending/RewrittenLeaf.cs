using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Extending;

/// <summary>A named leaf, the condition <c>{"name": value}</c>, that the application's code rewrites to a filter.</summary>
internal sealed record RewrittenLeaf(string Name, Func<InputValue, GridFilter> Rewrite) : INamedLeaf
{
    public static RewrittenLeaf Of<TValue>(string name, Func<TValue, GridFilter> rewrite) =>
        new(name, value => AppCode.Read(value, rewrite));

    public Filter? Expand(InputValue value, DialectContext context) => AppFilter.ReadOwn(Rewrite(value), Name, value.Path, context);
}
