using GridApi.Core.Errors;

namespace GridApi.EntityFrameworkCore.Building;

/// <summary>Collects an application's wrong settings, so that one start reports all of them.</summary>
internal sealed class SetupErrors
{
    private readonly List<SetupException> errors = [];

    public void Add(SetupException error)
    {
        if (!errors.Exists(earlier => earlier.Message == error.Message))
        {
            errors.Add(error);
        }
    }

    /// <summary>Runs a step that applies or checks one setting, and records its error instead of throwing it.</summary>
    public void Collect(Action step)
    {
        try
        {
            step();
        }
        catch (SetupException error)
        {
            Add(error);
        }
    }

    public void ThrowIfAny()
    {
        if (errors.Count > 0)
        {
            throw SetupException.Of(errors);
        }
    }
}
