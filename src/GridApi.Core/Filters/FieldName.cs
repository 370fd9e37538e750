using GridApi.Core.Errors;
using GridApi.Core.Input;

namespace GridApi.Core.Filters;

/// <summary>A field's name as it was sent.</summary>
internal sealed record FieldName(string Text, Place Place)
{
    public static FieldName Read(Sent sent) => new(sent.IsString ? sent.AsString() : throw sent.Expected("a field's name"), sent.Place);
}
