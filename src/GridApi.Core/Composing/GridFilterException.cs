using GridApi.Core.Errors;

namespace GridApi;

/// <summary>A filter cannot be read or built. The message says where the error is and how to correct it.</summary>
public sealed class GridFilterException : FormatException
{
    internal GridFilterException(InputPath path, string message) : this(new ValidationError(path.ToString(), message))
    {
    }

    private GridFilterException(ValidationError error) : base(error.Path == "$" ? error.Message : $"{error.Path}: {error.Message}")
    {
        Path = error.Path;
        Character = error.Character;
    }

    /// <summary>The path in the JSON, such as <c>and[1].op</c>, or the field that was being built. The whole filter is <c>$</c>.</summary>
    public string Path { get; }

    /// <summary>In the text form, the position of the error, from 1.</summary>
    public int? Character { get; }

    internal static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (RequestException error)
        {
            throw new GridFilterException(error.Errors[0]);
        }
    }
}
