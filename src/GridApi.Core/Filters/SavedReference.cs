using GridApi.Core.Errors;
using GridApi.Core.Input;

namespace GridApi.Core.Filters;

/// <summary>A reference to a saved filter. It is replaced by that filter before binding.</summary>
internal sealed record SavedReference(InputPath Path, Guid Id) : Filter(Path)
{
    public static SavedReference Read(InputValue id)
    {
        if (!id.IsString || !Guid.TryParse(id.AsString(), out var parsed))
        {
            throw id.Expected("a saved filter's id");
        }

        return new(id.Path, parsed);
    }
}
