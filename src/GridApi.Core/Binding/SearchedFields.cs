using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;

namespace GridApi.Core.Binding;

/// <summary>Resolves a request's <c>searchFields</c>.</summary>
internal static class SearchedFields
{
    /// <summary>With no names, the searchable fields. A quick filter matches by type, so it may name numbers and dates too.</summary>
    public static IReadOnlyList<Field> Find(IReadOnlyList<FieldName> names, BindingScope scope, bool forQuickFilter)
    {
        bool Suits(Field field) => field.IsSearchable || (forQuickFilter && field.IsSearchableByType);
        Field FindOne(FieldName name) => scope.FindField(name) is var field && Suits(field) ? field : throw RequestException.Invalid(
            name.Path, ErrorText.Unknown("searchable field", name.Text, scope.Grid.Fields.Where(Suits).Select(each => each.Name)));
        return names.Count == 0 ? [.. scope.Grid.Fields.Where(field => field.IsSearchable)] : scope.FindDistinct(names, FindOne);
    }
}
