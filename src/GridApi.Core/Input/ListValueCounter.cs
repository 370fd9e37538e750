using GridApi.Core.Errors;

namespace GridApi.Core.Input;

/// <summary>
/// Counts the values of all the lists that one filter writes inside strings, which the <see cref="JsonSizeGuard"/> cannot see into.
/// </summary>
internal sealed class ListValueCounter(Limits limits, long slack = 0)
{
    /// <summary>How many more values are within the limit.</summary>
    public long Left { get; private set; } = limits.ListValues + slack;

    public void RequireRoom(long values, InputPath path)
    {
        if (values > Left)
        {
            throw RequestException.Limit(path, CountLimit.ListValues.TooMany(limits));
        }
    }

    public void Add(long values, InputPath path)
    {
        RequireRoom(values, path);
        Left -= values;
    }
}
