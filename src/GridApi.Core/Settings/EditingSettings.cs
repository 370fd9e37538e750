using GridApi.Core.Input;

namespace GridApi.Core.Settings;

/// <summary>The editing settings of a grid or a field. The filter and the rules stay unparsed until the fields' types are known.</summary>
internal readonly record struct EditingSettings(bool? IsEditable, InputValue When, InputValue Rules)
{
    /// <summary>Whether it comes from <c>defaults</c>, so that a grid which cannot be edited is read-only instead of an error.</summary>
    public bool IsOptional { get; init; }

    public static EditingSettings Read(InputValue owner) =>
        new(owner["editable"].OptionalBoolean(), owner["editableWhen"], owner["validate"]);
}
