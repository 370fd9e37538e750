using GridApi.Core.Input;

namespace GridApi.Core.Queries;

/// <summary>A field's name as it was sent.</summary>
internal sealed record FieldName(string Text, Place Place)
{
    public static FieldName Read(Sent sent) => new(sent.IsString ? sent.AsString() : throw sent.Expected("a field's name"), sent.Place);
}

/// <summary>One step of a sort. Nulls are smallest unless <see cref="NullsFirst"/> says where they go.</summary>
internal sealed record SortItem(FieldName Field, bool Descending = false, bool? NullsFirst = null, bool Absolute = false);
