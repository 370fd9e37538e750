using GridApi.Core.Errors;

namespace GridApi;

/// <summary>A filter cannot be read or built. The message names the place and the cure.</summary>
public sealed class GridFilterException : FormatException
{
    internal GridFilterException(Place place, string message) : this(new Fault(place.ToString(), message))
    {
    }

    private GridFilterException(Fault fault) : base(fault.Path == "$" ? fault.Message : $"{fault.Path}: {fault.Message}") =>
        (Path, Character) = (fault.Path, fault.Character);

    /// <summary>The path in the JSON, such as <c>and[1].op</c>, or the field that was being built. The whole filter is <c>$</c>.</summary>
    public string Path { get; }

    /// <summary>In the text form, the position of the fault, from 1.</summary>
    public int? Character { get; }

    internal static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (RequestException refusal)
        {
            throw new GridFilterException(refusal.Faults[0]);
        }
    }
}
