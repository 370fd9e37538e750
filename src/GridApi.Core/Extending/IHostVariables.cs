using GridApi.Core.Binding.Values;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using NodaTime;

namespace GridApi.Core.Extending;

/// <summary>The values of the application's variables in one request.</summary>
internal interface IHostVariables
{
    Sent ValueOf(FieldVariable variable, VariableCall call, ZonedDateTime now);
}
