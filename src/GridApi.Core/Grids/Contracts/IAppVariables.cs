using GridApi.Core.Input;
using GridApi.Core.Values;
using NodaTime;

namespace GridApi.Core.Grids.Contracts;

/// <summary>The values of the application's variables in one request.</summary>
internal interface IAppVariables
{
    InputValue ValueOf(FieldVariable variable, VariableCall call, ZonedDateTime now);
}
