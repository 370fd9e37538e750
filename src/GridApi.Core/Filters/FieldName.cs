using GridApi.Core.Errors;
using GridApi.Core.Input;

namespace GridApi.Core.Filters;

/// <summary>A field's name as the request wrote it, with its path in the input for errors.</summary>
internal sealed record FieldName(string Text, InputPath Path)
{
    public static FieldName Read(InputValue input) => new(input.AsString(expected: "a field's name"), input.Path);
}
