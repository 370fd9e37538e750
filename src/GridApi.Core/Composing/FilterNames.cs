using GridApi.Core.Filters;
using GridApi.Core.Input;

namespace GridApi.Core.Composing;

/// <summary>
/// Finds and compares the names in a condition. Without a grid, names are alike if a request could use both for one field.
/// </summary>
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

    private static IEnumerable<string?> FieldsIn(InputValue value)
    {
        if (value.IsArray)
        {
            return value.Items().SelectMany(FieldsIn);
        }

        return value["field"].IsString ? [value["field"].AsString()] : [];
    }

    private static string Fold(string path) =>
        string.Join('.', path.Split('.').Select(Grids.NameIndex<string>.Fold)).Replace("_", "", StringComparison.Ordinal);
}
