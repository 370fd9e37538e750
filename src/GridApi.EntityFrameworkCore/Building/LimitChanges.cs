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
        values[name] = double.IsFinite(value)
            ? value
            : throw new SetupException($"The limit {ErrorText.Quote(name)} needs a finite number.");
        ApplyTo(new());
    }

    public Limits ApplyTo(Limits inherited) => BuilderErrors.Checked(() => values.Aggregate(inherited, (limits, each) =>
        LimitSetting.Read(InputValue.Of(new[] { each }.ToDictionary(), BuilderErrors.At($"Limit {ErrorText.Quote(each.Key)}")), limits)));
}
