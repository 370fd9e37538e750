using GridApi.Core.Filters;
using GridApi.Core.Input;

namespace GridApi.Core.Composing;

/// <summary>The names that a condition uses. Without a grid, every spelling that a request may use for a field counts.</summary>
internal static class FilterNames
{
    public static string? Of(Filter? condition) => condition switch
    {
        LeafFilter leaf => leaf.Field.Text,
        RelationFilter related => related.Relation.Text,
        _ => (condition as UnresolvedFilter)?.Name,
    };

    public static InputValue? ValueOf(Filter? condition) => (condition as LeafFilter)?.Value ?? (condition as UnresolvedFilter)?.Value;

    /// <summary>Its own name, and those of the fields that it compares with.</summary>
    public static IEnumerable<string> UsedBy(Filter condition) =>
        (ValueOf(condition) is { } value ? FieldsIn(value) : []).Prepend(Of(condition)).OfType<string>();

    public static bool AreAlike(string? one, string other) => one is not null && Fold(one) == Fold(other);

    public static bool IsAtOrUnder(string path, string name) => (Fold(path) + ".").StartsWith(Fold(name) + ".", StringComparison.Ordinal);

    private static IEnumerable<string?> FieldsIn(InputValue value) =>
        value.IsArray ? value.Items().SelectMany(FieldsIn) : value["field"].IsString ? [value["field"].AsString()] : [];

    private static string Fold(string path) =>
        string.Join('.', path.Split('.').Select(Grids.NameIndex<string>.Fold)).Replace("_", "", StringComparison.Ordinal);
}
