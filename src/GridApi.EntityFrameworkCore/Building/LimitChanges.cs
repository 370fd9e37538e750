using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Settings;

namespace GridApi.EntityFrameworkCore.Building;

/// <summary>The limits that were set in code, checked as those of a settings file are.</summary>
internal sealed class LimitChanges
{
    private readonly Dictionary<string, double> values = new(StringComparer.OrdinalIgnoreCase);

    public void Set(string name, double value)
    {
        if (!double.IsFinite(value))
        {
            throw new SetupException($"The limit {ErrorText.Quote(name)} needs a finite number.");
        }
        // Applying a limit validates it, so a wrong one is reported at the start and is never stored.
        Apply(new(), new(name, value));
        values[name] = value;
    }

    public Limits ApplyTo(Limits inherited) => values.Aggregate(inherited, Apply);

    private static Limits Apply(Limits limits, KeyValuePair<string, double> change)
    {
        var input = InputValue.Of(new[] { change }.ToDictionary(), BuilderErrors.At($"Limit {ErrorText.Quote(change.Key)}"));
        return BuilderErrors.Checked(() => LimitSetting.Read(input, limits));
    }
}
