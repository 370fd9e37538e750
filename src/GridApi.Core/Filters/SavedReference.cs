using GridApi.Core.Errors;
using GridApi.Core.Input;

namespace GridApi.Core.Filters;

/// <summary>Stands for a saved filter, until that is fetched and put in its place.</summary>
internal sealed record SavedReference(Place Place, Guid Id) : Filter(Place)
{
    public static SavedReference Read(Sent id) =>
        id.IsString && Guid.TryParse(id.AsString(), out var parsed) ? new(id.Place, parsed) : throw id.Expected("a saved filter's id");
}
