using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Values;
using NodaTime;

namespace GridApi.Core.Extending;

/// <summary>The values of the host's variables in one request. Each is worked out once, so that all of its uses agree.</summary>
internal sealed class HostVariables(IServiceProvider services) : IHostVariables
{
    private readonly Dictionary<string, Sent> known = [];

    public static HostVariables? For(Grid grid, IServiceProvider services) => grid.Extensions.Variables.Count > 0 ? new(services) : null;

    public Sent ValueOf(FieldVariable variable, VariableCall call, ZonedDateTime now)
    {
        try
        {
            if (!known.TryGetValue(variable.Name, out var value))
            {
                known[variable.Name] = value = HostCode.ToSent(variable.Compute!(services, now.ToDateTimeOffset()), call.Place);
            }

            return value.IsNull
                ? throw RequestException.Invalid(call.Place, $"The variable '{variable.Name}' has no value for you. Write a value here.")
                : value with { Place = call.Place };
        }
        catch (GridRefusalException refusal)
        {
            throw HostCode.Refuse(refusal, call.Place);
        }
    }
}
