using GridApi.Core.Errors;
using GridApi.Core.Input;

namespace GridApi.Core.Settings;

/// <summary>
/// Collects what is wrong in grids.json, so that one start reports all of it. A setting that cannot be read gives null and the reading
/// goes on. What is read in that way is never used, since <see cref="ThrowIfAny"/> ends the reading.
/// </summary>
internal sealed class SettingErrors
{
    private readonly List<RequestException> errors = [];

    public void Add(RequestException error) => errors.Add(error);

    /// <summary>The setting's value, or the type's default if it is wrong.</summary>
    public T? Read<T>(Sent setting, Func<Sent, T> read)
    {
        try
        {
            return read(setting);
        }
        catch (RequestException error)
        {
            Add(error);
            return default;
        }
    }

    public string? OptionalString(Sent setting) => Read(setting, each => each.OptionalString());

    public bool? OptionalBoolean(Sent setting) => Read(setting, each => each.OptionalBoolean());

    /// <summary>The items of a list that can be read.</summary>
    public List<T> ReadItems<T>(Sent list, Func<Sent, T> read)
        where T : class
    {
        var items = Read(list, each => each.Items()) ?? [];
        return [.. items.Select(item => Read(item, read)).OfType<T>()];
    }

    /// <summary>The members of an object, or none if it is something else.</summary>
    public List<(string Name, Sent Value)> Members(Sent owner) => Read(owner, each => each.Members().ToList()) ?? [];

    /// <summary>Like <see cref="Sent.AllowOnly"/>, but it notes every member that is unknown or given twice.</summary>
    public void AllowOnly(Sent owner, params string[] names)
    {
        foreach (var namesakes in Members(owner).GroupBy(member => member.Name.Trim(), StringComparer.OrdinalIgnoreCase))
        {
            try
            {
                Sent.ObjectOf(namesakes, owner.Place).AllowOnly(names);
            }
            catch (RequestException error)
            {
                Add(error);
            }
        }
    }

    /// <summary>Reports the first error at each path, so an unset variable is not also reported as a wrong value.</summary>
    public void ThrowIfAny()
    {
        if (errors.Count > 0)
        {
            throw SetupException.Of([.. errors.DistinctBy(error => error.Faults[0].Path).Select(SettingFault.From)]);
        }
    }
}
