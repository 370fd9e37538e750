using GridApi.Core.Input;

namespace GridApi.Core.Settings;

/// <summary>The members about editing, of a grid or of a field. The filter and the rules have meaning only once types are known.</summary>
internal readonly record struct EditingSettings(bool? IsEditable, InputValue When, InputValue Rules)
{
    /// <summary>Whether it comes from <c>defaults</c>, so that a grid which cannot be edited is read-only instead of an error.</summary>
    public bool IsOptional { get; init; }

    public static EditingSettings Read(InputValue owner) =>
        new(owner["editable"].OptionalBoolean(), owner["editableWhen"], owner["validate"]);
}
