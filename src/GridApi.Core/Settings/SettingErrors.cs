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
    public T? Read<T>(InputValue setting, Func<InputValue, T> read)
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

    public string? OptionalString(InputValue setting) => Read(setting, input => input.OptionalString());

    public bool? OptionalBoolean(InputValue setting) => Read(setting, input => input.OptionalBoolean());

    /// <summary>The items of a list that can be read.</summary>
    public List<T> ReadItems<T>(InputValue list, Func<InputValue, T> read)
        where T : class
    {
        var items = Read(list, input => input.Items()) ?? [];
        return [.. items.Select(item => Read(item, read)).OfType<T>()];
    }

    /// <summary>The members of an object, or none if it is something else.</summary>
    public List<(string Name, InputValue Value)> Members(InputValue owner) => Read(owner, input => input.Members().ToList()) ?? [];

    /// <summary>Reads each member of an optional object whose names the user chooses, and leaves out those that are wrong.</summary>
    public List<T> ReadEach<T>(InputValue map, Func<string, InputValue, T> read, bool ignoreCase = false, bool areColumns = false)
    {
        var results = new List<T>();
        foreach (var (name, value) in map.IsNull ? [] : NamedMembers(map, ignoreCase, areColumns))
        {
            try
            {
                results.Add(read(name, value));
            }
            catch (RequestException error)
            {
                Add(error);
            }
        }

        return results;
    }

    /// <summary>The members of an object whose names the user chooses. Only a column's name may keep spaces around it.</summary>
    public IEnumerable<(string Name, InputValue Value)> NamedMembers(InputValue map, bool ignoreCase = false, bool areColumns = false)
    {
        var seen = new HashSet<string>(ignoreCase ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal);
        foreach (var (written, value) in Members(map))
        {
            var name = areColumns ? written : written.Trim();
            if (name.Length == 0)
            {
                Add(map.Invalid("A name here is empty. Give it one."));
            }
            else if (!seen.Add(name))
            {
                Add(value.Invalid($"{ErrorText.Quote(name)} is given twice. Give it once."));
            }
            else
            {
                yield return (name, value);
            }
        }
    }

    /// <summary>Like <see cref="InputValue.AllowOnly"/>, but it notes every member that is unknown or given twice.</summary>
    public void AllowOnly(InputValue owner, params string[] names)
    {
        foreach (var sameName in Members(owner).GroupBy(member => member.Name.Trim(), StringComparer.OrdinalIgnoreCase))
        {
            try
            {
                InputValue.ObjectOf(sameName, owner.Path).AllowOnly(names);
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
            throw SetupException.Of([.. errors.DistinctBy(error => error.Errors[0].Path).Select(SettingError.From)]);
        }
    }
}
