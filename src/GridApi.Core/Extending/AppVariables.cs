using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Values;
using NodaTime;

namespace GridApi.Core.Extending;

/// <summary>The values of the application's variables in one request. Each is computed once, so that all of its uses agree.</summary>
internal sealed class AppVariables(IServiceProvider services) : IAppVariables
{
    private readonly Dictionary<string, InputValue> known = [];

    public static AppVariables? For(Grid grid, IServiceProvider services) => grid.Extensions.Variables.Count > 0 ? new(services) : null;

    public InputValue ValueOf(FieldVariable variable, VariableCall call, ZonedDateTime now)
    {
        try
        {
            if (!known.TryGetValue(variable.Name, out var value))
            {
                value = AppCode.ToInput(variable.Compute!(services, now.ToDateTimeOffset()), call.Path);
                known[variable.Name] = value;
            }

            if (value.IsNull)
            {
                throw RequestException.Invalid(call.Path, $"The variable '{variable.Name}' has no value for you. Write a value here.");
            }

            return value with { Path = call.Path };
        }
        catch (GridRefusalException error)
        {
            throw AppCode.Reject(error, call.Path);
        }
    }
}
