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
        values[name] = value;
        // Applying the limits validates them, so a wrong one fails at the call that set it.
        ApplyTo(new());
    }

    public Limits ApplyTo(Limits inherited) => BuilderErrors.Checked(() => values.Aggregate(inherited, (limits, each) =>
        LimitSetting.Read(InputValue.Of(new[] { each }.ToDictionary(), BuilderErrors.At($"Limit {ErrorText.Quote(each.Key)}")), limits)));
}
