using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Extending;

/// <summary>
/// A dialect that the application adds. It is never detected, only named, so it cannot change how another filter is read.
/// </summary>
internal sealed class AppDialect<TFilter>(string name, Func<TFilter, GridFilter> read) : IDialect
{
    public string Name => name;

    public bool Matches(InputValue filter, DialectContext context) => false;

    public Filter? Read(InputValue filter, DialectContext context) =>
        AppFilter.Read(AppCode.Read(filter, read), name, filter.Path, context);
}
