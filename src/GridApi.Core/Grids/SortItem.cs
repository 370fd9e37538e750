using GridApi.Core.Filters;

namespace GridApi.Core.Grids;

/// <summary>One step of a sort. Nulls are smallest unless <see cref="NullsFirst"/> says where they go.</summary>
internal sealed record SortItem(FieldName Field, bool Descending = false, bool? NullsFirst = null, bool Absolute = false)
{
    /// <summary>The full-text query whose rank is sorted by, in place of the field's value.</summary>
    public string? Rank { get; init; }

    /// <summary>For a geometry, the point whose nearest rows come first.</summary>
    public GeoPoint? Near { get; init; }
}
