using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Extending;

/// <summary>A named leaf whose meaning is the host's code.</summary>
internal sealed record RewrittenLeaf(string Name, Func<Sent, GridFilter> Rewrite) : INamedLeaf
{
    public static RewrittenLeaf Of<TValue>(string name, Func<TValue, GridFilter> rewrite) =>
        new(name, value => HostCode.Read(value, rewrite));

    public Filter? Expand(Sent value, DialectContext context) => HostFilter.ReadOwn(Rewrite(value), Name, value.Place, context);
}
